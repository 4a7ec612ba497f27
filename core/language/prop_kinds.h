#pragma once

#include <optional>
#include <span>

#include "core/language/matcher.h"
#include "core/scene/prop.h"

namespace understudy::grammar {

// What the kinds of prop are called, and what is done with each kind of item.

[[nodiscard]] std::string singular(const std::string& word);
[[nodiscard]] bool names_kind(const std::string& word, PropType type);
/// The kind of furniture that a word names before any other.
[[nodiscard]] std::optional<PropType> kind_named(const std::string& word);
/// 3 if a noun is the name of an item's shape, 1 if it is another word for that, and otherwise 0.
[[nodiscard]] int item_fit(const std::string& noun, const Prop& item);
/// Whether the text model takes a noun for something that no room could hold: "the pace", "the question".
[[nodiscard]] bool is_notion(const std::string& noun, const Vocabulary& vocabulary);

/// The words of the props' names and the everyday words for their kinds, against which a typing slip is judged.
[[nodiscard]] Words prop_words(std::span<const PlacedProp> props);

/// The everyday word for an item: "sword" for one that is shaped so, or else the last word of its name.
[[nodiscard]] std::string item_noun(const Prop& item);

/// Words for what is mostly done with an item; none for one of no known kind.
[[nodiscard]] Words usual_use(const Prop& item);

/// Whether a word names a thing that a wording is a use of, as "cup" does for "drink".
[[nodiscard]] bool is_used_in(const std::string& word, std::string_view wording);

/// Whether an action is one that mimes such a thing, as drinking does a cup.
[[nodiscard]] bool mimes(const Asked& asked, const Prop& item, const Vocabulary& vocabulary);

}  // namespace understudy::grammar
