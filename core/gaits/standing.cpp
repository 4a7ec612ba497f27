#include "core/gaits/standing.h"

#include <algorithm>

#include "core/acting/repertoire.h"
#include "core/acting/traits.h"
#include "core/base/error.h"

namespace understudy {
namespace {

Vec2 between_feet(const Soles& soles) { return (soles[0].place + soles[1].place) / 2; }

void put_in_style(std::vector<Pose>& poses, const GaitStyle& style, bool loops) {
  for (const Carriage& carriage : style.carriages)
    put_on(poses, mean_of(std::span(poses).first(loops ? poses.size() : 1)), carriage);
}

/// Of a wording's performances, the one of most merit.
template <typename Merit>
Motion best_rehearsal(const std::string& wording, const Rendition& render, const Merit& merit) {
  const std::shared_ptr<const std::vector<Source>> sources = render.repertoire.rehearsals(wording, render.seed);
  if (sources->empty()) throw InputError("a locomotion set needs the planner to know " + in_quotes(wording));
  return std::ranges::max_element(*sources, {}, [&](const Source& source) { return merit(source.motion); })->motion;
}

Draft part_of(const Draft& draft, int first, int last) {
  const std::vector<Pose>& poses = draft.motion.poses;
  return {{draft.motion.fps, {poses.begin() + first, poses.begin() + last + 1}},
          {draft.soles.begin() + first, draft.soles.begin() + last + 1}};
}

}  // namespace

Draft idle_of(const GaitStyle& style, const Rendition& render) {
  constexpr float kShortestIdle = 3;     // Seconds.
  constexpr float kHalfStance = 0.115F;  // Metres.
  constexpr float kToeOut = radians(8);
  const auto liveliness = [](const Motion& motion) {
    Eigen::AlignedBox3f head;
    for (const Pose& pose : motion.poses) head.extend(forward_kinematics(pose).positions[kHead]);
    return head.diagonal().norm();
  };
  const Motion source = best_rehearsal("stand still", render, liveliness);
  const long frames = std::lround(std::max(kShortestIdle, static_cast<float>(source.seconds())) * render.fps);
  Draft draft{{render.fps, {}}, {}, true};
  std::vector<Pose>& poses = draft.motion.poses;
  for (long frame = 0; frame <= frames; ++frame) {
    const float share = static_cast<float>(frame) / static_cast<float>(frames);
    poses.push_back(sample(source, share * source.seconds()));
    add_difference(poses.back(), source.poses.back(), source.poses.front(), share);
  }
  const float heading = heading_of(poses.front());
  const Vec3 origin = at_height(on_floor(poses.front().root), 0);
  for (Pose& pose : poses) pose = moved(pose, -heading, yaw(-heading) * -origin);

  Vec2 left(kHalfStance, between_feet(soles_of(poses.front())).y());
  for (const Carriage& carriage : style.carriages) left += Vec2(carriage.wider, carriage.ahead);
  put_in_style(poses, style, true);
  const float gaze = heading_of(forward_kinematics(mean_of(poses)).rotations[kHead]);
  for (Pose& pose : poses) twist_joint(pose, kNeck, -gaze);
  float middle = 0;
  for (const Pose& pose : poses) middle += pose.root.x() / static_cast<float>(poses.size());
  draft.soles.assign(poses.size(),
                     {Sole{{middle + left.x(), left.y()}, kToeOut}, Sole{{middle - left.x(), left.y()}, -kToeOut}});
  return render(std::move(draft), "stand still");
}

JumpParts jump_of(const GaitStyle& style, const Pose& rest, const Rendition& render) {
  constexpr float kOffTheFloor = 0.03F;  // Metres: all that is kept of the flight.
  constexpr float kPushSeconds = 0.5F;   // Kept before the take-off, as a player will not wait.
  constexpr float kRecoverySeconds = 0.8F;
  constexpr float kReachingSeconds = 0.1F;  // Before the landing, at the fall's pose.
  constexpr float kFallSeconds = 1;
  const auto straight_up = [](const Motion& motion) {
    const Traits traits = traits_of(motion);
    const Soles last = soles_of(motion.poses.back());
    float spread = 0;  // Arms that are flung wide suit few styles.
    for (const Pose& pose : motion.poses) {
      const WorldPose world = forward_kinematics(pose);
      spread = std::max(spread, (world.positions[kLeftWrist] - world.positions[kRightWrist]).norm());
    }
    return std::min(traits.flight, 0.25F) - spread / 2 - traits.shift.norm() - std::abs(traits.turn) - traits.dip / 2 -
           std::abs(last[0].lift - last[1].lift) - std::abs(motion.poses.back().root.y() - motion.poses[0].root.y());
  };
  const Motion source = resampled(best_rehearsal("jump", render, straight_up), render.fps);
  std::vector<float> heights;
  heights.reserve(source.poses.size());
  for (const Pose& pose : source.poses) heights.push_back(clearance_of(forward_kinematics(pose)));
  const auto top = static_cast<int>(std::ranges::max_element(heights) - heights.begin());
  int leaves = top;
  int lands = top;
  while (leaves > 0 && heights[leaves] > kOffTheFloor) --leaves;
  while (lands + 1 < source.frames() && heights[lands] > kOffTheFloor) ++lands;
  const auto frames_in = [&render](float seconds) { return static_cast<int>(std::lround(seconds * render.fps)); };
  const int first = std::max(0, leaves - frames_in(kPushSeconds));
  const int last = std::min(source.frames() - 1, lands + frames_in(kRecoverySeconds));

  std::vector<Pose> poses = source.poses;
  put_in_style(poses, style, false);
  const Soles stance = soles_of(rest);
  Draft whole{{render.fps, {}}, {}};
  for (int frame = first; frame <= last; ++frame) {
    const Soles own = soles_of(source.poses[frame]);
    const float heading = heading_of(source.poses[frame]);
    const float lift = frame > leaves && frame < lands ? heights[frame] : 0;
    const float ends = smoothstep(static_cast<float>(std::min(frame - first, last - frame)) / (0.3F * render.fps));
    const Vec3 shift = at_height(between_feet(stance), 0) - yaw(-heading) * at_height(between_feet(own), 0);
    whole.motion.poses.push_back(blend(rest, moved(poses[frame], -heading, shift), ends));
    Soles& soles = whole.soles.emplace_back(stance);
    for (Sole& sole : soles) sole = {sole.place, sole.heading, ends * (own[0].pitch + own[1].pitch) / 2, lift};
  }
  whole = render(std::move(whole), "jump");
  meet_ends(whole, rest, rest);
  for (int frame = 0; frame < whole.motion.frames(); ++frame)
    whole.motion.poses[frame].root.y() -= std::max(0.F, whole.soles[frame][0].lift - kOffTheFloor);

  // The fall drifts between the pose that reaches for the floor and one a little earlier.
  const int falling = std::max(top, lands - frames_in(kReachingSeconds)) - first;
  JumpParts parts{part_of(whole, 0, falling), {{render.fps, {}}, {}, true}, part_of(whole, falling, last - first)};
  const int period = frames_in(kFallSeconds);
  for (int frame = 0; frame <= period; ++frame) {
    const float back = std::sin(kPi * static_cast<float>(frame % period) / static_cast<float>(period));
    const double time = falling / static_cast<double>(render.fps) - kReachingSeconds * back * back;
    parts.fall.motion.poses.push_back(sample(whole.motion, time));
    parts.fall.soles.push_back(whole.soles[falling]);
  }
  return parts;
}

}  // namespace understudy
