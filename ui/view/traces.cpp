#include "ui/view/traces.h"

#include <algorithm>

#include "core/figure/shapes.h"
#include "ui/view/composition.h"

namespace understudy {
namespace {

/// The frames of the take within `usual` of the playhead, or those of the range within `most`.
FrameRange traced_frames(const Session& session, int usual, int most) {
  const FrameRange whole = session.transport.range().value_or(FrameRange{0, session.project.take().frames() - 1});
  const int reach = session.transport.range() ? most : usual;
  const int middle = std::clamp(session.transport.frame(), whole.first, std::max(whole.first, whole.last));
  return {std::max(whole.first, middle - reach), std::min(whole.last, middle + reach)};
}

void add_footprint(Mesh& mesh, const Vec3& ankle, const Vec3& ball, const Vec3& colour) {
  constexpr float kBallHeight = 0.06F;  // Metres: a ball of the foot that is lower is on the floor.
  const float level = (ball.y() < kBallHeight ? 0 : ball.y() - kBallHeight / 4) + kMarkLift;
  const Vec2 heel = on_floor(ankle);
  const Vec2 along = facing(heading_of(Vec2(on_floor(ball) - heel)));
  for (const auto& [ahead, radius] : {std::pair{-0.02F, 0.032F}, {0.09F, 0.04F}, {0.135F, 0.042F}})
    add_ring(mesh, at_height(heel + ahead * along, level), 0, radius, colour);
}

}  // namespace

void add_trail(Shot& shot, const Session& session, Joint joint) {
  constexpr int kSecond = static_cast<int>(kTakeFps);
  const FrameRange frames = traced_frames(session, kSecond, 4 * kSecond);
  const float radius = 0.0007F * shot.camera.distance;  // As thick on the screen at any zoom.
  std::optional<Vec3> before;
  for (int frame = frames.first; frame <= frames.last; ++frame) {
    const Vec3 place = forward_kinematics(session.project.take().motion.poses[frame]).positions[joint];
    const Vec3 colour = rgb(frame <= session.transport.frame() ? kCoral : kMint);
    if (before) add_rod(shot.overlay, *before, place, radius, colour);
    add_cuboid(shot.overlay, place, Vec3::Constant(2 * radius), 0, colour);
    before = place;
  }
}

void add_footprints(Shot& shot, const Session& session) {
  constexpr int kSecond = static_cast<int>(kTakeFps);
  constexpr int kSpacing = 3;         // Frames between looks.
  constexpr float kStanding = 0.03F;  // Metres that a planted foot moves in that time.
  constexpr float kLow = 0.08F;       // Metres. An imported take records no contacts.
  constexpr float kSamePrint = 0.1F;  // Metres.
  const Take& take = session.project.take();
  const FrameRange frames = traced_frames(session, 6 * kSecond, 15 * kSecond);
  std::array<std::optional<Vec3>, 2> printed;
  std::optional<WorldPose> before;
  for (int frame = frames.first / kSpacing * kSpacing; frame <= frames.last; frame += kSpacing) {
    const WorldPose now = forward_kinematics(take.motion.poses[frame]);
    for (const int side : {0, 1}) {
      const Joint ankle = side == 0 ? kLeftAnkle : kRightAnkle;
      const Joint foot = side == 0 ? kLeftFoot : kRightFoot;
      const Vec3& ball = now.positions[foot];
      const bool down = ball.y() < kLow || (take.facts[frame].contacts & (1U << ankle | 1U << foot)) != 0;
      if (!down || !before || (ball - before->positions[foot]).norm() > kStanding) continue;
      if (printed[side] && (ball - *printed[side]).norm() < kSamePrint) continue;
      printed[side] = ball;
      add_footprint(shot.marks, now.positions[ankle], ball, rgb(side == 0 ? kSkyBlue : kAmber));
    }
    before = now;
  }
}

void add_onion_skins(Shot& shot, const Session& session) {
  constexpr int kSpacing = 8;  // Frames.
  for (const int step : {-2, 2, -1, 1}) {
    const int frame = session.transport.frame() + step * kSpacing;
    if (frame < 0 || frame >= session.project.take().frames()) continue;
    shot.ghosts.push_back({skinned(session.characters.performer(), session.project.take().motion.poses[frame]),
                           rgb(step < 0 ? kCoral : kMint), std::abs(step) == 1 ? 0.7F : 0.35F});
  }
}

}  // namespace understudy
