#include "ui/view/composition.h"

#include <algorithm>

#include "core/figure/shapes.h"
#include "core/planner/knots.h"
#include "core/scene/flat_step.h"
#include "core/take/edit.h"
#include "core/take/posing.h"
#include "render/cutaway.h"
#include "render/film_crew.h"
#include "ui/session/cast_edits.h"
#include "ui/session/pose_edits.h"
#include "ui/session/take_edits.h"
#include "ui/view/traces.h"

namespace understudy {
namespace {

constexpr double kGhostLead = 1;            ///< Seconds into the plan.
constexpr float kMetresPerNewton = 0.004F;  ///< Of the assist's arrow.
constexpr float kLongestArrow = 1.5F;       ///< Metres.

/// The props at the playhead, which in slow playback lies between two frames.
std::vector<PlacedProp> props_between(const Session& session) {
  std::vector<PlacedProp> props = session.transport.props();
  if (session.transport.between() == 0) return props;
  for (const PlacedProp& next : props_at(session.project.take(), session.transport.frame() + 1)) {
    const auto now = is_free(next.prop) ? std::ranges::find(props, next.prop, &PlacedProp::prop) : props.end();
    if (now == props.end()) continue;
    now->transform.position += session.transport.between() * (next.transform.position - now->transform.position);
    now->transform.rotation = now->transform.rotation.slerp(session.transport.between(), next.transform.rotation);
  }
  return props;
}

void add_cast(Shot& shot, const Session& session, double seconds) {
  const Take& take = session.project.take();
  for (int actor = 0; actor < session.project.cast_size(); ++actor) {
    const int slot = session.project.slot_of(actor);
    const Performer& performer = session.characters.performer(actor);
    const bool plain = actor == 0 && !billing_of(take.scene, slot).colour;
    (slot == 0 ? shot.body : shot.others.emplace_back()) = dressed(
        take.frames() > 0 ? skinned(performer, take, seconds, slot) : skinned(performer, session.transport.pose(actor)),
        performer, plain ? std::nullopt : std::optional(badge_of(session, actor)));
  }
}

void add_plan(Shot& shot, const Session& session) {
  const Motion& plan = session.stage.status().plan;
  if (plan.frames() == 0) return;
  const Pose ahead = sample(plan, kGhostLead);
  const WorldPose there = forward_kinematics(ahead);
  const WorldPose here = forward_kinematics(session.transport.pose());
  float apart = 0;
  for (int joint = 0; joint < kJointCount; ++joint) {
    apart = std::max(apart, (there.positions[joint] - here.positions[joint]).norm());
  }
  // It fades out where it would only blur the body.
  const float opacity = 0.7F * smoothstep((apart - 0.1F) / 0.3F);
  if (opacity > 0) shot.ghosts.push_back({skinned(session.characters.performer(), ahead), rgb(kSkyBlue), opacity});
  std::vector<Vec2> trail;
  for (int frame = 0; frame < plan.frames(); frame += 4) trail.push_back(on_floor(plan.poses[frame].root));
  add_floor_line(shot.marks, trail, 0.006F, kSkyBlue);
}

void add_target(Shot& shot, const Vec3& target) {
  const Vec3 below = at_height(on_floor(target), kMarkLift);
  if (target.y() > 0.05F) {
    add_sphere(shot.marks, target, 0.035F, rgb(kAmber));
    add_rod(shot.marks, below, target, 0.003F, rgb(kAmber));
    add_ring(shot.marks, below, 0.04F, 0.06F, rgb(kAmber));
  } else {
    add_ring(shot.marks, below, 0.24F, 0.28F, rgb(kAmber));
    add_ring(shot.marks, below, 0, 0.06F, rgb(kAmber));
  }
}

std::optional<Vec3> recorded_target(const Take& take, int frame) {
  for (const Segment& segment : take.segments) {
    if (segment.first <= frame && frame <= segment.last) return point_of(segment.step);
  }
  return std::nullopt;
}

void add_facts(Shot& shot, const Pose& pose, const FrameFacts& facts, const Layers& layers) {
  const WorldPose world = forward_kinematics(pose);
  for (int joint = 0; layers.contacts && joint < kJointCount; ++joint) {
    if ((facts.contacts >> joint & 1U) != 0) add_sphere(shot.overlay, world.positions[joint], 0.03F, rgb(kMint));
  }
  if (!layers.assist || !is_assisted(facts)) return;
  add_arrow(shot.overlay, pose.root, pose.root + capped(kMetresPerNewton * facts.assist_force, kLongestArrow), 0.012F,
            rgb(kCoral));
  add_arrow(shot.overlay, pose.root, pose.root + capped(kMetresPerNewton * facts.assist_torque, kLongestArrow), 0.008F,
            rgb(kAmber));
}

void add_keys(Shot& shot, const Session& session) {
  for (const Key& key : session.project.take().scene.keys) {
    const bool now =
        frame_of(key) <= session.transport.frame() && session.transport.frame() <= key_frame(key.at + key.hold);
    add_sphere(shot.overlay, key.position, now ? 0.04F : 0.022F, rgb(kOrchid));
    if (!now) continue;
    add_rod(shot.overlay, forward_kinematics(session.transport.pose()).positions[key.joint], key.position, 0.004F,
            rgb(kOrchid));
    add_ring(shot.marks, at_height(on_floor(key.position), kMarkLift), 0.04F, 0.06F, rgb(kOrchid));
  }
  add_floor_line(shot.marks, session.project.take().scene.path, 0.015F, kOrchid);
  if (pose_key_now(session) != nullptr)
    shot.ghosts.push_back({skinned(session.characters.performer(), keyed_pose(session)), rgb(kOrchid), 0.7F});
}

void add_draws(Shot& shot, const Session& session) {
  constexpr std::array kAside = {-2.F, -1.F, 1.F, 2.F};  // Metres to the camera's right.
  const Draws& draws = session.selection.draws();
  for (std::size_t i = 0; i < draws.motions.size(); ++i) {
    const Motion& motion = draws.motions[i];
    const int frame = session.transport.frame() - session.project.take().segments[draws.segment].first;
    const Vec3 aside = shot.camera.rotation() * Vec3(draws.side_by_side ? kAside[i] : 0, 0, 0);
    const Pose pose = moved(motion.poses[std::clamp(frame, 0, motion.frames() - 1)], 0, aside);
    shot.ghosts.push_back({skinned(session.characters.performer(), pose), rgb(kDrawColours[i])});
  }
}

/// The edges of the picture that the camera would take.
void add_gate(Shot& shot, float aspect) {
  constexpr float kInset = 0.995F;
  const float depth = 0.5F * shot.camera.distance;
  const float half = kInset * depth * std::tan(shot.camera.field_of_view / 2);
  const auto corner = [&](int i) -> Vec3 {
    const Vec3 local(i % 4 < 2 ? half * aspect : -half * aspect, (i + 1) % 4 < 2 ? half : -half, -depth);
    return shot.camera.eye() + shot.camera.rotation() * local;
  };
  for (int i = 0; i < 4; ++i) add_rod(shot.overlay, corner(i), corner(i + 1), 0.004F * half, rgb(kAmber));
}

}  // namespace

void add_floor_line(Mesh& mesh, std::span<const Vec2> points, float radius, std::uint32_t colour) {
  for (std::size_t i = 1; i < points.size(); ++i) {
    add_rod(mesh, at_height(points[i - 1], 0), at_height(points[i], 0), radius, rgb(colour));
  }
}

void add_skeleton(Mesh& mesh, const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  for (int joint = 1; joint < kJointCount; ++joint) {
    add_rod(mesh, world.positions[kParent[joint]], world.positions[joint], 0.007F, rgb(0x27466e));
  }
  for (const Vec3& joint : world.positions) add_sphere(mesh, joint, 0.017F, rgb(0x3f8fe8));
}

void add_outline(Shot& shot, const Prop& prop) {
  Mesh box;
  add_cuboid(box, {0, prop.size.y() / 2, 0}, prop.size / 2, 0.02F, rgb(kAmber));
  Mesh outline;
  append(outline, box, placement(prop));
  shot.ghosts.push_back({std::move(outline), rgb(kAmber), 0.6F});
}

Start start_of(const Session& session) {
  const Take& take = session.project.take();
  return place_of(take.frames() > 0 ? take.motion.poses.front() : opening_pose(take.scene));
}

std::vector<Vec3> start_handles(const Start& start) {
  constexpr float kArrowReach = 0.75F;  // Metres.
  return {at_height(start.position, kMarkLift),
          at_height(start.position + kArrowReach * facing(start.heading), kMarkLift)};
}

void add_start_mark(Mesh& mesh, const Start& start, std::uint32_t colour) {
  const std::vector<Vec3> points = start_handles(start);
  add_ring(mesh, points[0], 0.33F, 0.35F, rgb(colour));
  add_arrow(mesh, (points[0] + points[1]) / 2, points[1], 0.008F, rgb(colour));
}

Shot compose(const Session& session, const Camera& camera, const Layers& layers) {
  const Take& take = session.project.take();
  const double seconds = (session.transport.frame() + double{session.transport.between()}) / kTakeFps;
  const Pose pose = session.transport.between() > 0 ? sample(take.motion, seconds) : session.transport.pose();
  Shot shot;
  shot.camera = camera;
  add_cast(shot, session, seconds);
  shot.props = props_between(session);
  if (session.viewfinder.camera() == nullptr) cut_away_walls(shot, poses_of(session));
  if (layers.target && session.project.cast_size() > 1)
    add_ring(shot.marks, at_height(on_floor(pose.root), 2 * kMarkLift), 0.4F, 0.44F,
             badge_of(session, session.project.actor()).cwiseAbs2());

  const bool present = session.stage.live() && session.transport.frame() == session.project.last_frame();
  if (layers.ghost && present) add_plan(shot, session);
  if (layers.target) {
    const std::optional<Vec3> target =
        present ? session.stage.status().target : recorded_target(take, session.transport.frame());
    if (target) add_target(shot, *target);
    if (present) add_floor_line(shot.marks, session.stage.status().route, 0.009F, kAmber);
  }
  if (session.selection.compared() >= 0) {
    const Take& compared = session.project.contents().takes[session.selection.compared()];
    const Motion& other = motion_of(compared, find_actor(compared.scene, take.scene.billing.name).value_or(0));
    if (other.frames() > 0) {
      const Pose& rival = other.poses[std::min(session.transport.frame(), other.frames() - 1)];
      shot.ghosts.push_back({skinned(session.characters.performer(), rival), rgb(kMint)});
    }
  }
  if (layers.skeleton) add_skeleton(shot.overlay, pose);
  if (take.frames() > 0) add_facts(shot, pose, take.facts[session.transport.frame()], layers);
  if (session.viewfinder.camera() != nullptr) add_gate(shot, session.viewfinder.aspect());
  if (layers.target) add_start_mark(shot.marks, start_of(session), kChalk);
  for (int joint = 0; layers.trails && joint < kJointCount; ++joint) {
    if (layers.trailed[joint]) add_trail(shot, session, static_cast<Joint>(joint));
  }
  if (layers.footprints) add_footprints(shot, session);
  if (layers.onion_skins) add_onion_skins(shot, session);
  add_draws(shot, session);
  add_keys(shot, session);
  return shot;
}

}  // namespace understudy
