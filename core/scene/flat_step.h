#pragma once

#include <array>

#include "core/scene/step.h"

// The one mapping between the kinds of deed and the fields of files, for code that treats all kinds alike.
namespace understudy {

/// As files spell deeds::Go::Relation, from the one after UpTo, which has no name.
inline constexpr std::array<std::string_view, 7> kRelations = {"around",  "behind", "in_front_of", "beside",
                                                               "between", "past",   "away_from"};
[[nodiscard]] std::optional<deeds::Go::Relation> find_relation(std::string_view name);

/// A step as files and forms spell it, and as the sentence reader drafts it. step_form.h says which verbs need which
/// fields.
struct FlatStep : Delivery, FlatFields {
  Verb verb = Verb::Act;
  std::string prompt{};  ///< That of an act or a use, and otherwise the way of moving.

  bool operator==(const FlatStep&) const = default;
};

/// Each undoes the other.
[[nodiscard]] FlatStep to_flat(const Step& step);
[[nodiscard]] Step to_step(FlatStep flat);

/// What an act or a use acts, or any other step's way of moving.
[[nodiscard]] const std::string& prompt_of(const Step& step);

/// The prop or actor that a step is done to; empty if there is none.
[[nodiscard]] std::string prop_of(const Step& step);

/// The point that it is directed at, if any.
[[nodiscard]] std::optional<Vec3> point_of(const Step& step);

/// Every prop and actor that it names. Some of the names may be empty.
[[nodiscard]] std::array<std::string, 4> names_in(const Step& step);
void replace_name(Step& step, const std::string& from, const std::string& to);

}  // namespace understudy
