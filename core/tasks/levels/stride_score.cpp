#include "core/tasks/levels/stride_score.h"

#include <algorithm>

namespace understudy {
namespace {

struct ScoreSettings {
  float least_both_down = 0.2F;     ///< Of a step, with both feet on the ground.
  float most_both_down = 0.3F;      ///< Likewise.
  float first_sample = 0.34F;       ///< Of a swing, from which it is checked against the ground,
  float sampled = 0.32F;            ///< and over how much.
  float least_rise_squared = 0.3F;  ///< Square metres from an ankle up to its hip, however long the step.
  float knees_soft = 0.005F;        ///< Metres by which the pelvis is kept under a straight leg's height.
};
constexpr ScoreSettings kScore;

constexpr float kToeTip = 0.145F;  // Metres ahead of the ankle.
constexpr float kHeelTip = -0.065F;
constexpr float kLevel = 0.05F;        // Metres: a smaller step is taken as if on the flat.
constexpr float kCentreHeight = 0.9F;  // Metres.
constexpr float kComingToRest = 0.7F;  // Seconds after the last footfall.
constexpr float kSteering = 0.45F;     // Seconds in which the support takes up the body's own momentum.

/// One step. Its times are seconds from the outset.
struct Tread {
  int count = 0;  ///< As the gait counts it.
  Footfall from;
  Footfall stance;
  Footfall to;
  float begins = 0;
  float leaves = 0;
  float lands = 0;
  float swung = 0;  ///< The share of the swing that was over before the outset.
  float heel = 0;   ///< Radians by which it rises before the foot leaves,
  float toes = 0;   ///< and by which they are raised to land.
  float crest = 0;  ///< The height of the highest ground on its way.

  [[nodiscard]] float rise() const { return to.sole.y() - stance.sole.y(); }
  [[nodiscard]] float climb() const { return crest - std::min(from.sole.y(), to.sole.y()); }
};

/// The ankle of a foot that is tipped by `tip` radians: about its toes, or if negative about its heel.
Transform ankle_over(const Footfall& foot, float tip) {
  const auto pitched = [&foot](float angle) { return yaw(foot.heading) * from_rotation_vector(Vec3(angle, 0, 0)); };
  const float pivot = tip > 0 ? kToeTip : kHeelTip;
  const Quat rotation = pitched(tip - foot.slope);
  return {foot.sole + pitched(-foot.slope) * Vec3(0, 0, pivot) + rotation * Vec3(0, kSoleDepth, -pivot), rotation};
}

/// It goes along the sole as `share` goes from 0 to 1. It is farther forward for a step up of `rise` metres, and
/// farther back for one down.
Vec2 support_under(const Footfall& foot, float share, float rise) {
  constexpr float kInward = 0.025F;  // Metres from the ankle, as are these.
  constexpr float kFirst = 0.02F;
  constexpr float kLast = 0.06F;
  constexpr float kForClimb = 0.022F;
  const float ahead = std::lerp(kFirst, kLast, share) + kForClimb * std::clamp(rise / kLevel, -1.F, 1.F);
  return on_floor(foot.sole + yaw(foot.heading) * Vec3(foot.ankle == kLeftAnkle ? -kInward : kInward, 0, ahead));
}

/// Gives a step the gait's own time, and more for what it has to climb.
void time_tread(Tread& tread, const GaitSteps& gait, float tempo) {
  constexpr float kQuickestStep = 0.34F;  // Seconds: any quicker, and the body trips.
  constexpr float kSlowestStep = 0.95F;
  constexpr float kClimbing = 0.35F;  // The share that is added for a metre of climb.
  constexpr float kStair = 0.2F;      // Metres.
  constexpr float kHeaving = 1;       // Seconds for each metre by which a step is higher than that.
  constexpr float kHurdling = 0.8F;   // Seconds for each metre of a hurdle.
  const float seconds =
      std::clamp(gait.seconds() / tempo, kQuickestStep, kSlowestStep) * (1 + kClimbing * tread.climb());
  const float both_down = std::clamp(gait.both_down(), kScore.least_both_down, kScore.most_both_down);
  const float trailed = tread.stance.sole.y() - tread.from.sole.y();
  tread.leaves = tread.begins + both_down * seconds + kHeaving * std::max(0.F, std::abs(trailed) - kStair);
  tread.lands = tread.leaves + (1 - both_down) * seconds +
                kHurdling * (tread.crest - std::max(tread.from.sole.y(), tread.to.sole.y())) +
                kHeaving * std::max(0.F, std::max(std::abs(tread.rise()), trailed) - kStair);
}

/// Fits the first step, which begins at 0, to what the body has done of it.
void open_with(Tread& tread, const Outset& outset) {
  constexpr float kLeastSwing = 0.17F;  // Seconds, and one more for a metre of climb.
  float swinging = tread.lands - tread.leaves;
  if (outset.swung) {
    tread.swung = *outset.swung;
    swinging = std::max(outset.opening * (1 - tread.swung) * swinging, kLeastSwing + tread.climb());
  } else if (tread.climb() < 2 * kLevel) {
    swinging *= std::min(outset.opening, 1.F);
  }
  tread.leaves *= outset.swung ? 0 : outset.opening * outset.opening * outset.opening;
  tread.lands = tread.leaves + swinging;
}

/// A foot rolls the more the longer its step. It lands on its heel on the flat, on its sole going up, and on its toes
/// going down.
void roll_tread(Tread& tread) {
  constexpr float kHeelRoll = 1.2F;  // Radians for each metre that the foot trails.
  constexpr float kToeRoll = 0.4F;   // For each metre that it reaches.
  constexpr float kMostHeel = 0.6F;  // Radians.
  constexpr float kToesFirst = 0.12F;
  constexpr float kRolling = 3.5F;  // Radians a second.
  const Vec2 ahead = facing(tread.stance.heading);
  const Vec3 trailed = tread.stance.sole - tread.from.sole;
  const float reached = std::max(0.F, on_floor(tread.to.sole - tread.stance.sole).dot(ahead));
  const float most = std::min(kMostHeel, kRolling * std::max(tread.leaves - tread.begins, 2 / kTakeFps));
  tread.heel = std::clamp(kHeelRoll * (on_floor(trailed).dot(ahead) + trailed.y() / 2), 0.F, most);
  if (tread.climb() < kLevel) tread.toes = kToeRoll * reached;
  if (tread.rise() < -kLevel) tread.toes = -kToesFirst * std::min(1.F, 4 * reached);
}

std::vector<Tread> treads_of(const GaitSteps& gait, const Stride& stride, const Outset& outset) {
  constexpr int kSoundings = 40;
  std::array<Footfall, 2> feet = outset.feet;
  std::vector<Tread> treads;
  treads.reserve(stride.footfalls.size());
  for (const Footfall& to : stride.footfalls) {
    const int side = to.ankle - kLeftAnkle;
    const bool first = treads.empty();
    Tread tread{first ? side : treads.back().count + 1, feet[side], feet[1 - side], to,
                first ? 0 : treads.back().lands};
    tread.crest = std::max(tread.from.sole.y(), to.sole.y());
    for (int i = 1; i < kSoundings; ++i) {
      const Vec3 point = tread.from.sole + static_cast<float>(i) / kSoundings * (to.sole - tread.from.sole);
      tread.crest = std::max(tread.crest, stride.relief(on_floor(point)));
    }
    time_tread(tread, gait, stride.tempo);
    if (first) open_with(tread, outset);
    roll_tread(tread);
    treads.push_back(tread);
    feet[side] = to;
  }
  return treads;
}

/// The gait's swing of a foot, stretched between two footfalls and raised over all that lies between them.
class FootSwing {
 public:
  FootSwing(const GaitSteps& gait, const Tread& tread, const Relief& relief) : gait_(gait), tread_(tread) {
    constexpr float kMargin = 0.04F;  // Metres before the toes and behind the heel.
    constexpr float kClose = 0.12F;
    constexpr float kOverFloor = 0.045F;  // Metres under the sole.
    constexpr float kOverStep = 0.065F;
    constexpr float kRising = 0.22F;  // Shares of the swing.
    constexpr float kSinking = 0.18F;
    constexpr float kBump = 0.03F;  // Metres: less is no obstacle.
    const auto ground_at = [&](const Vec3& sole) {
      float ground = std::min(tread.from.sole.y(), tread.to.sole.y());
      for (const float ahead : {kHeelTip - kMargin, 0.F, kToeTip / 2, kToeTip + kMargin})
        ground = std::max(ground, relief(on_floor(sole) + ahead * facing(tread.to.heading)));
      return std::min(ground, tread.crest);
    };
    // With something close before it the foot rises first, and with something close behind it comes down last.
    const Vec3 way = at_height(on_floor(tread.to.sole - tread.from.sole).normalized(), 0);
    if (ground_at(tread.from.sole + kClose * way) > tread.from.sole.y() + kBump) sets_off_ = kRising;
    if (ground_at(tread.to.sole - kClose * way) > tread.to.sole.y() + kBump) arrives_ = 1 - kSinking;
    const bool flat = tread.climb() < kBump;
    for (int i = 0; i < kSamples; ++i)
      heights_[i] = ground_at(level_at(share_of(i)).sole) + (flat ? kOverFloor : kOverStep);
  }

  /// `share` is of what is left of the swing at the outset.
  [[nodiscard]] Footfall at(float share) const {
    const float from = tread_.from.sole.y();
    const float to = tread_.to.sole.y();
    Footfall foot = level_at(share);
    const float own = gait_.foot(tread_.count, std::lerp(tread_.swung, 1.F, share)).lift;
    foot.sole.y() = std::min(from, to) + std::min(own, kHighestKick) * smoothstep(4 * share);
    for (int i = 0; i < kSamples; ++i) {
      const float peak = share_of(i);
      const float height = share < peak ? std::lerp(from, heights_[i], smoothstep(share / peak))
                                        : std::lerp(to, heights_[i], smoothstep((1 - share) / (1 - peak)));
      foot.sole.y() = std::max(foot.sole.y(), height);
    }
    return foot;
  }

 private:
  static constexpr int kSamples = 7;
  static constexpr float kHighestKick = 0.12F;  // Metres.

  static float share_of(int sample) {
    return kScore.first_sample + kScore.sampled * static_cast<float>(sample) / (kSamples - 1);
  }

  [[nodiscard]] Footfall level_at(float share) const {
    const float going = std::clamp((share - sets_off_) / (arrives_ - sets_off_), 0.F, 1.F);
    // The gait's foot is already moving as it leaves and still moving as it lands, which a tread has no room for.
    const float eased = tread_.swung > 0 && sets_off_ == 0 ? going * (2 - going) : (going + smoothstep(going)) / 2;
    const float before = gait_.foot(tread_.count, tread_.swung).progress;
    const float done =
        (gait_.foot(tread_.count, std::lerp(tread_.swung, 1.F, eased)).progress - before) / std::max(1 - before, 0.01F);
    const Footfall& from = tread_.from;
    const Footfall& to = tread_.to;
    return {to.ankle, from.sole + done * (to.sole - from.sole),
            from.heading + done * wrapped(to.heading - from.heading), std::lerp(from.slope, to.slope, done)};
  }

  const GaitSteps& gait_;
  const Tread& tread_;
  float sets_off_ = 0;  ///< Shares of the swing between which it goes forward.
  float arrives_ = 0.94F;
  std::array<float, kSamples> heights_{};
};

float share_between(float seconds, float first, float last) {
  return last > first ? std::clamp((seconds - first) / (last - first), 0.F, 1.F) : 1;
}

/// The support of each frame. It passes from foot to foot while both are down.
std::vector<Vec2> supports_of(std::span<const Tread> treads, const Vec2& start) {
  std::vector<Vec2> supports;
  const auto now = [&supports] { return static_cast<float>(supports.size()) / kTakeFps; };
  Vec2 last = start;
  for (const Tread& tread : treads) {
    while (now() < tread.lands) {
      const Vec2 own = support_under(tread.stance, share_between(now(), tread.leaves, tread.lands), tread.rise());
      supports.emplace_back(last + share_between(now(), tread.begins, tread.leaves) * (own - last));
    }
    last = support_under(tread.stance, 1, tread.rise());
  }
  const Tread& end = treads.back();
  const Vec2 middle = (support_under(end.stance, 0.5F, 0) + support_under(end.to, 0.5F, 0)) / 2;
  while (now() < end.lands + kComingToRest)
    supports.emplace_back(last + share_between(now(), end.lands, end.lands + kComingToRest / 3) * (middle - last));
  return supports;
}

float steering_at(std::size_t frame) { return 1 - smoothstep(static_cast<float>(frame) / kTakeFps / kSteering); }

/// How far the first supports must be shifted to bear a body with this momentum. An inverted pendulum is caught only if
/// the point that it is falling toward is the mean of the supports to come, each weighted by how soon it comes.
Vec2 shift_to_catch(std::span<const Vec2> supports, const Outset& outset) {
  const float rate = std::sqrt(kGravity / kCentreHeight);
  const float decay = std::exp(-rate / kTakeFps);
  Vec2 caught = supports.back();
  float say = 0;
  for (std::size_t i = supports.size() - 1; i > 0; --i) {
    caught = decay * caught + (1 - decay) * supports[i];
    say = decay * say + (1 - decay) * steering_at(i);
  }
  return (outset.centre + outset.velocity / rate - caught) / say;
}

/// The path of the centre of mass that the supports would bear: c - c'' h / g = support, solved with both ends fixed.
void score_weight(std::vector<StrideFrame>& frames, const Vec2& start) {
  constexpr float kCoupling = kCentreHeight / kGravity * kTakeFps * kTakeFps;
  std::vector<float> carried(frames.size(), 0);
  frames.front().centre = start;
  for (std::size_t i = 1; i + 1 < frames.size(); ++i) {
    const float pivot = 1 + 2 * kCoupling - kCoupling * carried[i - 1];
    carried[i] = kCoupling / pivot;
    frames[i].centre = (frames[i].support + kCoupling * frames[i - 1].centre) / pivot;
  }
  frames.back().centre = frames.back().support;
  for (std::size_t i = frames.size() - 2; i > 0; --i) frames[i].centre += carried[i] * frames[i + 1].centre;
}

/// Gives each frame its feet, and its place in the gait's loop.
void score_feet(StrideScore& score, const GaitSteps& gait, std::span<const Tread> treads, const Relief& relief) {
  constexpr float kStooping = 0.8F;   // Radians for each metre between the feet's heights.
  constexpr float kEasyDrop = 0.15F;  // Metres that are stepped down upright.
  const auto tip = [&gait](const Tread& tread, float stage) {
    const GaitSteps::Foot foot = gait.foot(tread.count, stage);
    // A heel that is up leaves only the toes to stand on, so it waits for the other foot.
    constexpr float kEarlyHeel = 0.15F;
    const float most = std::lerp(kEarlyHeel, 1.F, smoothstep(stage + 1));
    return tread.heel * std::min(foot.heel_up, most) - tread.toes * foot.toes_up;
  };
  const auto stride_of = [&gait](const Tread& tread) {
    return std::min(1.F, on_floor(tread.to.sole - tread.stance.sole).dot(facing(tread.to.heading)) / gait.length());
  };
  std::size_t index = 0;
  for (std::size_t i = 0; i < treads.size(); ++i) {
    const Tread& tread = treads[i];
    const bool last = i + 1 == treads.size();
    const int side = tread.to.ankle - kLeftAnkle;
    const FootSwing swing(gait, tread, relief);
    const float skipped = tread.swung > 0 ? std::lerp(gait.both_down(), 1.F, tread.swung) : 0;
    for (; index < score.frames.size() && (last || static_cast<float>(index) / kTakeFps < tread.lands); ++index) {
      const float now = static_cast<float>(index) / kTakeFps;
      const float shifted = share_between(now, tread.begins, tread.leaves);
      const float swung = share_between(now, tread.leaves, tread.lands);
      const float done = share_between(now, tread.begins, tread.lands);
      StrideFrame& frame = score.frames[index];
      const float settled = share_between(now, tread.lands, tread.lands + kComingToRest / 3);
      frame.ankles[side] = ankle_over(swung > 0 ? swing.at(swung) : tread.from,
                                      tip(tread, shifted - 1 + std::lerp(tread.swung, 1.F, swung) + settled));
      const float landing = i > 0 ? tip(treads[i - 1], 1 + shifted) : 0;
      frame.ankles[1 - side] = ankle_over(tread.stance, landing + (last ? 0 : tip(treads[i + 1], swung - 2)));
      frame.heading = heading_of(frame.ankles[0].rotation.slerp(0.5F, frame.ankles[1].rotation));
      frame.phase = gait.frame(tread.count, std::lerp(skipped, 1.F, done));
      frame.stride = std::lerp(stride_of(treads[i > 0 ? i - 1 : 0]), stride_of(tread), smoothstep(done));
      // The trunk leans over a foot that is above the other, to rise on it.
      const float rising = std::lerp(tread.stance.sole.y() - tread.from.sole.y(), tread.rise(), swung);
      frame.wary = (1 - settled) * smoothstep(tread.climb() / (3 * kLevel));
      frame.stoop = (1 - settled) * kStooping * std::max({rising, 0.F, -rising - kEasyDrop});
    }
    score.landings.push_back(static_cast<int>(std::ceil(tread.lands * kTakeFps)));
  }
}

/// The hips go as high as the gait has them and both legs allow, but no faster than one leg can take them.
void score_hips(std::vector<StrideFrame>& frames, const GaitSteps& gait, const Stride& stride) {
  constexpr float kLeg = 0.81F;            // Metres, all but straight.
  constexpr float kUprightPelvis = 0.95F;  // Metres.
  constexpr float kMostCrouch = 0.08F;
  constexpr float kLeastRise = 0.6F;  // m/s.
  constexpr float kStepRise = 0.28F;  // Metres in the time of a step.
  constexpr int kSmoothing = 3;       // Frames either way.
  const float rise = std::max(kLeastRise, kStepRise * stride.tempo / gait.seconds()) / kTakeFps;  // Metres a frame.
  const float crouch = stride.crouch + std::clamp(kUprightPelvis - gait.tallest(), 0.F, kMostCrouch);
  const int count = static_cast<int>(frames.size());
  std::vector<float> heights(frames.size(), 1e9F);
  std::vector<float> stoops;
  stoops.reserve(frames.size());
  for (int i = 0; i < count; ++i) {
    StrideFrame& frame = frames[i];
    const float effort = smoothstep(static_cast<float>(std::min(i, count - 1 - i)) / (kComingToRest * kTakeFps));
    frame.centre += effort * stride.lean * facing(frame.heading);
    for (const int side : {0, 1}) {
      const Vec3 hip = actor_skeleton().offsets[kLeftHip + side];
      const Vec3& ankle = frame.ankles[side].position;
      const float span = (frame.centre + on_floor(yaw(frame.heading) * hip - ankle)).squaredNorm();
      heights[i] =
          std::min(heights[i],
                   ankle.y() - hip.y() + std::sqrt(std::max(kLeg * kLeg - span, kScore.least_rise_squared)) - crouch);
    }
    if (i > 0) heights[i] = std::min(heights[i], heights[i - 1] + rise);
    stoops.push_back(frame.stoop);
  }
  for (int i = count - 2; i >= 0; --i) heights[i] = std::min(heights[i], heights[i + 1] + rise);
  const auto mean_around = [count](const std::vector<float>& values, int i, int reach) {
    float sum = 0;
    for (int j = i - reach; j <= i + reach; ++j) sum += values[std::clamp(j, 0, count - 1)];
    return sum / static_cast<float>(2 * reach + 1);
  };
  for (int i = 0; i < count; ++i) {
    frames[i].pelvis_height = mean_around(heights, i, kSmoothing) - kScore.knees_soft;
    frames[i].stoop = stride.stoop + mean_around(stoops, i, 2 * kSmoothing);
  }
}

}  // namespace

const StrideFrame& StrideScore::at(float seconds) const {
  return frames[std::clamp<std::ptrdiff_t>(std::lround(seconds * kTakeFps), 0, std::ssize(frames) - 1)];
}

float best_opening(const GaitSteps& gait, const Stride& stride, Outset outset) {
  constexpr float kUnusual = 0.04F;  // Metres of shift that an opening twice as long is worth.
  const auto cost = [&](float opening) {
    outset.opening = opening;
    const std::vector<Vec2> supports = supports_of(treads_of(gait, stride, outset), outset.centre);
    return shift_to_catch(supports, outset).norm() + kUnusual * std::abs(opening - 1);
  };
  constexpr std::array kTried = {0.6F, 0.7F, 0.8F, 0.9F, 1.F, 1.1F, 1.2F, 1.3F, 1.4F, 1.55F};
  return *std::ranges::min_element(kTried, {}, cost);
}

StrideScore score_of(const GaitSteps& gait, const Stride& stride, const Outset& outset) {
  constexpr float kMostShift = 0.1F;  // Metres: the support stays about under the feet.
  const std::vector<Tread> treads = treads_of(gait, stride, outset);
  const std::vector<Vec2> supports = supports_of(treads, outset.centre);
  Vec2 shift = shift_to_catch(supports, outset);
  shift *= kMostShift / std::max(shift.norm(), kMostShift);
  StrideScore score{std::vector<StrideFrame>(supports.size()), {}};
  for (std::size_t i = 0; i < supports.size(); ++i) score.frames[i].support = supports[i] + steering_at(i) * shift;
  score_feet(score, gait, treads, stride.relief);
  score_weight(score.frames, outset.centre);
  score_hips(score.frames, gait, stride);
  return score;
}

}  // namespace understudy
