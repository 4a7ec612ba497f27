#include "core/take/set.h"

#include <algorithm>
#include <limits>

#include "core/base/words.h"
#include "core/scene/distance.h"
#include "core/scene/flat_step.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

/// Metres from a joint to the skin around it.
float flesh_of(int joint) {
  if (joint == kPelvis) return 0.13F;
  return joint == kLeftFoot || joint == kRightFoot ? 0.02F : 0.05F;
}

void rename_prop(Take& take, const std::string& from, const std::string& to) {
  const auto rename = [&](std::string& name) {
    if (name == from) name = to;
  };
  for (Prop& prop : take.scene.props) rename(prop.name);
  for (PropTrack& track : take.tracks) rename(track.prop.name);
  rename_in_steps(take, from, to);
}

bool relies_on(const Take& take, const Segment& segment, const std::string& name) {
  return names_prop(segment.step, name) || std::ranges::any_of(take.tracks, [&](const PropTrack& track) {
           return track.prop.name == name && uses_prop(take, track, segment.first, segment.last);
         });
}

bool runs_into(const Take& take, const Segment& segment, const Prop& prop) {
  const PlacedProp placed{prop, placement(prop)};
  for (int frame = segment.first; frame <= std::min(segment.last, take.frames() - 1); frame += 2) {
    if (body_gap(take.motion.poses[frame], placed) < kColliding) return true;
  }
  return false;
}

}  // namespace

void rename_in_steps(Take& take, const std::string& from, const std::string& to) {
  const auto rename_in = [&](Step& step) {
    if (names_prop(step, from) || step.label.find(from) != std::string::npos) step.label.clear();
    replace_name(step, from, to);
  };
  const auto rename_in_role = [&](auto& role) {
    std::ranges::for_each(role.script, rename_in);
    if (role.start.holding == from) role.start.holding = to;
  };
  rename_in_role(take.scene);
  std::ranges::for_each(take.scene.others, rename_in_role);
  std::ranges::for_each(take.segments, rename_in, &Segment::step);
  for (Part& part : take.others) std::ranges::for_each(part.segments, rename_in, &Segment::step);
}

float body_gap(const Pose& pose, const PlacedProp& placed) {
  constexpr float kBodyReach = 1.5F;  // Metres from the pelvis.
  float gap = std::numeric_limits<float>::max();
  if ((pose.root - placed.transform.position).norm() > placed.prop.size.norm() + kBodyReach) return gap;
  const WorldPose world = forward_kinematics(pose);
  for (int joint = 0; joint < kJointCount; ++joint) {
    gap = std::min(gap, signed_distance(placed, world.positions[joint]) - flesh_of(joint));
  }
  return gap;
}

bool is_thrown(const Take& take, const Prop& prop) {
  return prop.type == PropType::Ball && std::ranges::count(take.scene.props, prop.name, &Prop::name) == 0;
}

bool names_prop(const Step& step, const std::string& name) { return std::ranges::count(names_in(step), name) > 0; }

bool uses_prop(const Take& take, const PropTrack& track, int first, int last) {
  constexpr float kStirred = 0.004F;  // Metres in two frames.
  const bool loose = is_free(track.prop);
  for (int frame = std::max(first, track.first); frame <= std::min({last, track.last, take.frames() - 1}); frame += 2) {
    const Transform now = transform_at(track, frame);
    const Vec3 top(0, track.prop.size.y(), 0);
    if (loose && (transform_at(track, frame + 2).to_world(top) - now.to_world(top)).norm() < kStirred) continue;
    if (body_gap(take.motion.poses[frame], {track.prop, now}) < kTouchingGap) return true;
  }
  return false;
}

void change_set(Take& take, const std::string& name, const std::optional<Prop>& prop) {
  std::vector<Prop>& props = take.scene.props;
  const auto old = name.empty() ? props.end() : std::ranges::find(props, name, &Prop::name);
  const bool known = old != props.end();
  if (!known && !prop) return;
  if (known && prop && prop->name != name) rename_prop(take, name, prop->name);
  if (known && prop && *old == *prop) return;

  const std::string called = prop ? prop->name : name;
  for (int actor = 0; actor <= std::ssize(take.others); ++actor) {
    swap_with_first(take, actor);
    for (Segment& segment : take.segments) {
      if (relies_on(take, segment, called)) {
        segment.upset = in_quotes(called) + (prop ? " has changed" : " is gone");
      } else if (prop && runs_into(take, segment, *prop)) {
        segment.upset = in_quotes(called) + " is in the way";
      }
    }
    if (!prop && take.scene.start.holding == called) take.scene.start.holding.clear();
    swap_with_first(take, actor);
  }
  std::erase_if(take.tracks, [&](const PropTrack& track) { return track.prop.name == called; });
  if (!prop) {
    props.erase(old);
    return;
  }
  (known ? *old : props.emplace_back()) = *prop;
  if (take.frames() > 0) take.tracks.push_back({*prop, 0, take.frames() - 1, {{0, placement(*prop)}}});
}

}  // namespace understudy
