#pragma once

#include <array>

#include "core/scene/prop.h"
#include "core/scene/step.h"

namespace understudy {

/// How a go step may stand to its prop. With none, it goes up to it.
inline constexpr std::array<std::string_view, 7> kRelations = {"around",  "behind", "in_front_of", "beside",
                                                               "between", "past",   "away_from"};

/// Which fields the steps of one verb have, in scene files and in the window.
struct StepForm {
  enum class Need { No, May, Must };
  Need prop = Need::No;
  Need to = Need::No;
  Need other = Need::No;  ///< Where `to` is a must, `other` or else an optional `prop` may stand in for it.
  bool with = false;
  bool seconds = false;
};

[[nodiscard]] StepForm form_of(Verb verb);

/// Whether another actor has a part in it, which is that actor's `join` step.
[[nodiscard]] bool takes_two(Verb verb);

/// The name of the other actor in such a step, or in a `join`; otherwise empty.
[[nodiscard]] const std::string& partner_of(const Step& step);

/// Whether a prop is of a kind that the verb can take as its object.
[[nodiscard]] bool suits(Verb verb, const Prop& prop);

}  // namespace understudy
