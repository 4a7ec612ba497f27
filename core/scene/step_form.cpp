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
    case Verb::Open:
    case Verb::Shut:
    case Verb::Knock:
    case Verb::GoThrough:
    case Verb::HighFive:
    case Verb::HelpUp:
    case Verb::Shove:
    case Verb::Join:
      return {.prop = Must};
    case Verb::Use:
    case Verb::Follow:
    case Verb::ShakeHands:
    case Verb::Dance:
      return {.prop = Must, .seconds = true};
    case Verb::Give:
      return {.prop = Must, .other = Must};
    case Verb::Punch:
      return {.prop = Must, .with = true};
    case Verb::PutDown:
      return {.prop = May, .to = May, .other = May};
    case Verb::Push:
    case Verb::Throw:
      return {.prop = Must, .to = May, .other = May};
    case Verb::Kick:
      return {.prop = Must, .to = May, .other = May, .with = true};
    case Verb::StepOff:
    case Verb::Drop:
      return {.prop = May};
    case Verb::GetUp:
      break;
  }
  return {};
}

bool takes_two(Verb verb) { return verb >= Verb::Give && verb < Verb::Join; }

std::string partner_of(const Step& step) {
  if (const auto* give = step.as<deeds::Give>()) return give->partner;
  return takes_two(step.verb()) || step.verb() == Verb::Join ? prop_of(step) : std::string();
}

bool suits(Verb verb, const Prop& prop) {
  const bool lifted = prop.type == PropType::Box || prop.type == PropType::Ball;
  if (verb == Verb::Follow || verb > Verb::Give) return prop.type == PropType::Person;
  switch (verb) {
    case Verb::Strike:
      return prop.type == PropType::Bag;
    case Verb::Sit:
      return !is_free(prop) && prop.type != PropType::Stairs && prop.type != PropType::Wall;
    case Verb::Lie:
      return suits(Verb::Sit, prop) && prop.type != PropType::Chair;
    case Verb::Carry:
      return prop.type == PropType::Box || prop.type == PropType::Item;
    case Verb::Push:
      return prop.type == PropType::Box;
    case Verb::Kick:
      return lifted;
    case Verb::PickUp:
    case Verb::PutDown:
    case Verb::Throw:
    case Verb::Drop:
    case Verb::Give:
      return lifted || prop.type == PropType::Item;
    case Verb::Use:
      return prop.type == PropType::Item;
    case Verb::Open:
    case Verb::Shut:
    case Verb::Knock:
    case Verb::GoThrough:
      return prop.type == PropType::Door;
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
