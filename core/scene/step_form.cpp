#include "core/scene/step_form.h"

#include "core/scene/ground.h"

namespace understudy {

StepForm form_of(Verb verb) {
  using enum StepForm::Need;
  switch (verb) {
    case Verb::Act:
      return {.seconds = true};
    case Verb::Go:
      return {.prop = May, .to = Must, .other = May};
    case Verb::Reach:
      return {.to = Must, .with = true};
    case Verb::Strike:
      return {.prop = Must, .to = May, .with = true};
    case Verb::Sit:
    case Verb::Lie:
      return {.prop = Must, .seconds = true};
    case Verb::Carry:
      return {.prop = Must, .to = Must};
    case Verb::Look:
    case Verb::Face:
      return {.prop = May, .to = Must, .seconds = true};
    case Verb::Point:
      return {.prop = May, .to = Must, .with = true, .seconds = true};
    case Verb::PickUp:
    case Verb::StepOn:
    case Verb::StepOver:
      return {.prop = Must};
    case Verb::PutDown:
      return {.prop = May, .to = May, .other = May};
    case Verb::Push:
    case Verb::Throw:
      return {.prop = Must, .to = May, .other = May};
    case Verb::Kick:
      return {.prop = Must, .to = May, .other = May, .with = true};
    case Verb::StepOff:
      return {.prop = May};
    case Verb::GetUp:
      break;
  }
  return {};
}

bool suits(Verb verb, const Prop& prop) {
  switch (verb) {
    case Verb::Strike:
      return prop.type == PropType::Bag;
    case Verb::Sit:
      return !is_free(prop) && prop.type != PropType::Stairs;
    case Verb::Lie:
      return suits(Verb::Sit, prop) && prop.type != PropType::Chair;
    case Verb::Carry:
    case Verb::Push:
      return prop.type == PropType::Box;
    case Verb::PickUp:
    case Verb::PutDown:
    case Verb::Kick:
    case Verb::Throw:
      return prop.type == PropType::Box || prop.type == PropType::Ball;
    case Verb::StepOn:
    case Verb::StepOff:
      return bears_feet(prop);
    case Verb::StepOver:
      return prop.position.y() + prop.size.y() <= kHighestStep;
    default:
      return form_of(verb).prop != StepForm::Need::No;
  }
}

}  // namespace understudy
