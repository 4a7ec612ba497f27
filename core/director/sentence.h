#pragma once

#include <map>
#include <span>

#include "core/language/script.h"
#include "core/scene/scene.h"

namespace understudy {

class Repertoire;

/// A sentence, ready for the queue.
struct Directions {
  std::vector<Step> steps;           ///< Empty only if others have steps: with nothing to do, the actor stands.
  std::vector<std::string> notices;  ///< For what no step does.
  std::map<std::string, std::vector<Step>> others{};  ///< By name, for each other actor who has any.
};

/// A sentence as it will be performed. With a `repertoire`, a description that is read badly is one improvised act.
[[nodiscard]] Script script_for(std::string_view sentence, const Situation& situation, const Matcher& matcher,
                                Repertoire* repertoire);

/// Reads a sentence, and times its acts. They last `seconds` between them; if that is unset, the last one runs until
/// further notice. With a `repertoire`, an act that ends by itself gets the time that it needs, even if the whole then
/// lasts longer. Throws InputError if the sentence is refused, or would last too long.
[[nodiscard]] Directions directions_in(std::string_view sentence, const Situation& situation, const Matcher& matcher,
                                       std::optional<float> seconds, Repertoire* repertoire = nullptr);

/// The steps alone, for an actor at `from`. Without a `repertoire` it knows the shipped actions, and none that is
/// taught. Throws InputError, listing the choices, if a prop is unknown or ambiguous.
[[nodiscard]] std::vector<Step> parse_sentence(std::string_view sentence, std::span<const PlacedProp> props,
                                               const Vec2& from, std::optional<float> seconds,
                                               Repertoire* repertoire = nullptr);

/// Knows the shipped actions, for a caller that has loaded no models.
[[nodiscard]] Matcher shipped_matcher();

/// The seat that an empty room needs for a sentence, behind the actor, and a notice that says so.
[[nodiscard]] std::optional<Prop> seat_for(std::string_view sentence, const Situation& situation,
                                           const Matcher& matcher, std::vector<std::string>& notices);

}  // namespace understudy
