#pragma once

#include "core/take/take.h"
#include "tests/made_motion.h"

namespace understudy::made {

inline constexpr std::string_view kAwkwardName = "it's \"箱\" $(x) \\ Ж";

/// Where furnished_take()'s box is: still for a second, then sliding along +X.
inline Vec3 box_position(int frame) { return {2 + 0.01F * static_cast<float>(std::max(frame - 30, 0)), 0, 1}; }

/// A walk past a sofa and a box, in two steps that meet at frame 45. The sofa is taken away after frame 59.
inline Take furnished_take(float seconds) {
  Prop sofa = default_prop(PropType::Sofa);
  sofa.position = {-3, 0, 2};
  Prop box = default_prop(PropType::Box);
  box.name = kAwkwardName;
  box.position = box_position(0);
  Take take;
  take.name = kAwkwardName;
  take.scene.props = {sofa, box};
  take.scene.script = {Step(deeds::Act{"walk"}), Step(deeds::Go{.to = Vec3(0, 0, 3)})};
  take.scene.pushes = {{0.5F, {10, 0, 0}}, {2, {0, 0, 20}, kHead}};
  const Motion motion = walk(seconds);
  for (int frame = 0; frame < motion.frames(); ++frame) {
    Moment moment{motion.poses[frame], {}, {{box, {box_position(frame), Quat::Identity()}}}, {}};
    if (frame < 60) moment.props.push_back({sofa, placement(sofa)});
    moment.facts.assist_force.y() = static_cast<float>(frame);
    const int id = frame < 45 ? 0 : 1;
    moment.segments.push_back({id, take.scene.script[id], 45 * id, frame, Segment::Outcome::Done, ""});
    append(take, moment);
  }
  return take;
}

}  // namespace understudy::made
