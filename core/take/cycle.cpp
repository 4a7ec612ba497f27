#include <algorithm>
#include <limits>

#include "core/take/edit.h"
#include "core/take/loop.h"

namespace understudy {
namespace {

constexpr float kShortestCycle = 0.4F;  // Seconds.
constexpr float kLongestCycle = 5;      // Seconds.
constexpr float kLookAhead = 0.1F;      // Seconds; a velocity counts as the distance that it covers in this time.
constexpr int kMostCycleStarts = 3000;  // A longer range is searched at fewer frames.
constexpr float kFootWeight = 2;

using Phase = Eigen::Matrix<float, 6, kJointCount>;

/// Each joint's place and velocity, as seen from the pelvis.
std::vector<Phase> phases_of(const Motion& motion) {
  std::vector<WorldPose> worlds;
  worlds.reserve(motion.poses.size());
  for (const Pose& pose : motion.poses) worlds.push_back(forward_kinematics(pose));
  std::vector<Phase> phases(worlds.size());
  for (int frame = 0; frame < motion.frames(); ++frame) {
    const int before = std::max(frame - 1, 0);
    const int after = std::min(frame + 1, motion.frames() - 1);
    const float ahead = kLookAhead * motion.fps / static_cast<float>(after - before);
    const Quat into = yaw(-heading_of(motion.poses[frame]));
    const Vec3 origin = at_height(on_floor(motion.poses[frame].root), 0);
    for (int joint = 0; joint < kJointCount; ++joint) {
      // A gap at the feet is the hardest to hide, and one in the arms the easiest.
      const bool foot = joint >= kLeftAnkle && joint <= kRightFoot && joint != kSpine3;
      const float weight = foot ? kFootWeight : joint >= kLeftElbow ? 0.5F : 1;
      const Vec3 step = worlds[after].positions[joint] - worlds[before].positions[joint];
      phases[frame].col(joint).head<3>() = weight * (into * (worlds[frame].positions[joint] - origin));
      phases[frame].col(joint).tail<3>() = weight * ahead * (into * step);
    }
  }
  return phases;
}

/// What the feet do over a stretch of frames.
struct Footwork {
  Eigen::AlignedBox1f lead;  ///< How far the left foot is ahead of the right.
  Vec2 lowest = Vec2::Constant(std::numeric_limits<float>::infinity());  ///< Each ankle's height.

  void add(const Phase& phase) {
    lead.extend(Eigen::Matrix<float, 1, 1>((phase(2, kLeftAnkle) - phase(2, kRightAnkle)) / kFootWeight));
    lowest = lowest.cwiseMin(Vec2(phase(1, kLeftAnkle), phase(1, kRightAnkle)) / kFootWeight);
  }

  /// 1 if the feet pass each other as far, and each comes down as flat, as in the whole range; more if not.
  [[nodiscard]] float shortfall(const Footwork& whole) const {
    constexpr float kSlightStep = 0.1F;  // Metres.
    constexpr float kTiptoe = 0.015F;    // Metres.
    const float shorter = std::max(0.7F * (whole.lead.sizes()[0] + kSlightStep) / (lead.sizes()[0] + kSlightStep), 1.F);
    return shorter * shorter * std::max((lowest - whole.lowest).maxCoeff() / kTiptoe, 1.F);
  }
};

/// The two frames that are most alike for how much happens between them, so that standing still is no cycle of a walk.
/// What lies between must be like the range as a whole, so that a stumble or a single step is none either.
std::pair<int, int> best_cycle(const Motion& motion) {
  constexpr float kTurnCost = 1.5F;     // Metres a radian.
  constexpr float kLeastGap = 0.05F;    // Metres; a smaller gap is no better, so that one cycle beats two.
  constexpr float kLengthCost = 0.3F;   // A second.
  constexpr float kOddnessCost = 1.5F;  // For the mean of what lies between, against the gap.
  const std::vector<Phase> phases = phases_of(motion);
  const int last = motion.frames() - 1;
  Phase usual = Phase::Zero();
  for (const Phase& phase : phases) usual += phase / static_cast<float>(phases.size());
  Footwork whole;
  for (const Phase& phase : phases) whole.add(phase);
  float spread = 0;
  for (const Phase& phase : phases) spread += (phase - usual).norm() / static_cast<float>(phases.size());
  const int shortest = std::max(kShortestLoop - 1, static_cast<int>(kShortestCycle * motion.fps));
  const int longest = static_cast<int>(kLongestCycle * motion.fps);
  std::pair best{0, last};
  float least = std::numeric_limits<float>::infinity();
  for (int from = 0; from + shortest <= last; from += 1 + last / kMostCycleStarts) {
    float farthest = 0;
    Footwork footwork;
    Phase oddness = Phase::Zero();
    for (int to = from + 1; to <= std::min(from + longest, last); ++to) {
      const float gap = (phases[to] - phases[from]).norm();
      farthest = std::min(std::max(farthest, gap), 1.5F * spread);
      footwork.add(phases[to]);
      oddness += phases[to] - usual;
      const float turn = std::abs(wrapped(heading_of(motion.poses[to]) - heading_of(motion.poses[from])));
      const float seconds = static_cast<float>(to - from) / motion.fps;
      const float seam = (gap + kTurnCost * turn + kLeastGap) * (1 + kLengthCost * seconds);
      const float cost = footwork.shortfall(whole) *
                         (seam + kOddnessCost * oddness.norm() / static_cast<float>(to - from)) / (farthest + 1e-3F);
      if (to - from < shortest || cost >= least) continue;
      least = cost;
      best = {from, to};
    }
  }
  return best;
}

/// Whether two frames are alike, and between them the body keeps travelling or the feet take turns on the spot.
bool is_gait_cycle(const Motion& motion, int from, int to) {
  constexpr float kLeastTravel = 0.2F;  // Metres.
  constexpr float kLeastRise = 0.04F;   // Metres of one ankle above the other.
  constexpr float kWidestSeam = 0.5F;   // Of the most by which any frame differs from the first.
  constexpr float kSlowestSeam = 0.3F;  // Of the mean speed; a leap from standing is no gait.
  const Motion cycle{motion.fps, {motion.poses.begin() + from, motion.poses.begin() + to + 1}};
  const std::vector<Phase> phases = phases_of(cycle);
  float farthest = 0;
  std::array<float, 2> rises{};
  for (const Phase& phase : phases) {
    farthest = std::max(farthest, (phase - phases.front()).norm());
    const float rise = (phase(1, kLeftAnkle) - phase(1, kRightAnkle)) / kFootWeight;
    rises = {std::max(rises[0], rise), std::max(rises[1], -rise)};
  }
  const float travel = on_floor(cycle.poses.back().root - cycle.poses.front().root).norm();
  const float seam_speed = on_floor(phases.front().col(kPelvis).tail<3>()).norm() / kLookAhead;
  const bool keeps_going = travel > kLeastTravel ? seam_speed * cycle.seconds() > kSlowestSeam * travel
                                                 : std::min(rises[0], rises[1]) > kLeastRise;
  return keeps_going && (phases.back() - phases.front()).norm() < kWidestSeam * farthest;
}

void move_take(Take& take, float turn, const Vec3& shift) {
  const Transform move{shift, yaw(turn)};
  const auto move_prop = [&](Prop& prop) {
    prop.position = move.to_world(prop.position);
    prop.heading = wrapped(prop.heading + turn);
  };
  for (Pose& pose : take.motion.poses) pose = moved(pose, turn, shift);
  for (Prop& prop : take.scene.props) move_prop(prop);
  for (PropTrack& track : take.tracks) {
    move_prop(track.prop);
    for (auto& sample : track.samples) {
      Transform& transform = sample.transform;
      transform = {move.to_world(transform.position), move.rotation * transform.rotation};
    }
  }
}

}  // namespace

bool is_loop(const Motion& motion) {
  if (motion.frames() < kShortestLoop) return false;
  // A file's rounding may have come between.
  return std::ranges::equal(motion.poses.front().rotations, motion.poses.back().rotations,
                            [](const Quat& a, const Quat& b) { return std::abs(a.dot(b)) > 1 - 1e-6F; });
}

Take cycled(const Take& take, int first, int last, std::vector<std::string>* notices) {
  const Take range = trimmed(take, first, last);
  const auto [from, to] = range.frames() < kShortestLoop ? std::pair{0, last - first} : best_cycle(range.motion);
  Take loop = looped_and_pinned(range, from, to);
  if (notices != nullptr && !is_gait_cycle(range.motion, from, to)) {
    notices->emplace_back(
        "the range holds no whole cycle of a gait, so the stretch that best closes on itself was looped; "
        "an action that happens once can be made to end as it began instead");
  }
  const std::vector<Pose>& poses = loop.motion.poses;
  Vec2 direction = on_floor(poses.back().root - poses.front().root);
  if (direction.isZero()) {
    for (const Pose& pose : poses) direction += facing(heading_of(pose));
  }
  const float turn = -heading_of(direction);
  move_take(loop, turn, -(yaw(turn) * at_height(on_floor(poses.front().root), 0)));
  return loop;
}

}  // namespace understudy
