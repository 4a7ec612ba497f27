#pragma once

#include "core/scene/flat_step.h"
#include "core/scene/prop.h"

namespace understudy {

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
[[nodiscard]] std::string partner_of(const Step& step);

/// Whether a prop is of a kind that the verb can take as its object.
[[nodiscard]] bool suits(Verb verb, const Prop& prop);

}  // namespace understudy
