#include "core/tasks/pairs/hand_to_hand.h"

#include <algorithm>

#include "core/acting/warp.h"
#include "core/planner/knots.h"
#include "core/tasks/warps/grip.h"

namespace understudy {
namespace {

struct HandPartSettings {
  float correcting = 0.05F;   ///< Of the hand's miss, each frame.
  float leans_after = 0.4F;   ///< Seconds of waiting.
  float least_share = 0.42F;  ///< Of the gap between the two that one arm covers.
  float most_share = 0.58F;   ///< Likewise.
  float slap_lead = 1.7F;     ///< Times kHandsEase from the touch at which the bend begins.
  float clasp_lead = 1.2F;    ///< Likewise.
};
constexpr HandPartSettings kHandPart;

constexpr float kHandsEase = 9;  // Frames in which a hand is bent to its place, and let go of.
constexpr float kShakeGain = 1.7F;
constexpr float kHangingBack = 0.17F;  // Metres.

Vec3 path_at(const std::vector<Vec3>& path, float frame) {
  const float at = std::clamp(frame, 0.F, static_cast<float>(path.size() - 1));
  const Vec3& before = path[static_cast<std::size_t>(at)];
  return before + (at - std::floor(at)) * (path[static_cast<std::size_t>(std::ceil(at))] - before);
}

}  // namespace

HandPart::HandPart(Context& context, const Meeting& meeting, int side, Palm palm, bool waits)
    : context_(context), meeting_(meeting), side_(side), palm_(palm), waits_(waits) {
  const Duet& duet = meeting.duet;
  const ActionPart arm = wrist() == kLeftWrist ? ActionPart::Left : ActionPart::Right;
  reaching_ = std::make_shared<const Layer>(Layer{held(features_of(excerpt(duet.parts[side], 0, duet.touch))), arm});
  whole_ = std::make_shared<const Layer>(Layer{{features_of(duet.parts[side]), {}}, arm});
  for (int part = 0; part < 2; ++part) {
    for (const Pose& pose : duet.parts[part].poses)
      paths_[part].emplace_back(palm_of(context.anatomy(), forward_kinematics(pose), duet.hands[part]) -
                                at_height(on_floor(pose.root), 0));
  }
}

float HandPart::frame() const {
  if (!meeting_.began) return -1;
  const auto touch = static_cast<float>(meeting_.duet.touch);
  const float own = context_.since(*meeting_.began) * kPlanFps;
  if (!waits_) return own;
  return std::min(own, touch + (meeting_.touched ? context_.since(*meeting_.touched) * kPlanFps : 0));
}

float HandPart::waited() const {
  if (!meeting_.began || meeting_.touched) return 0;
  return std::max(0.F, context_.since(*meeting_.began) - static_cast<float>(meeting_.duet.touch) / kPlanFps);
}

Vec3 HandPart::palm() const { return palm_of(context_.anatomy(), context_.actor.real_body().world, wrist()); }

bool HandPart::done() const {
  return frame() >= static_cast<float>(meeting_.duet.frames) + (context_.next != nullptr ? -2 : kHandsEase);
}

void HandPart::close_in(const Vec3& goal) {
  constexpr float kMostCorrection = 0.2F;  // Metres.
  if (waited() > 0) correction_ = capped(correction_ + kHandPart.correcting * (goal - palm()), kMostCorrection);
}

void HandPart::perform() {
  constexpr float kAimEvery = 0.2F;  // Seconds.
  const float now = frame();
  if (now < 0) return;
  const auto touch = static_cast<float>(meeting_.duet.touch);
  const auto release = static_cast<float>(meeting_.duet.release);
  const bool stays = waits_ && !meeting_.touched;
  if (aimed_ < 0 || (now <= release && context_.since(aimed_) > kAimEvery)) {
    aimed_ = context_.now;
    context_.replan = true;
  }
  add_layer(context_, stays ? reaching_ : whole_, now);
  context_.intent.arms_busy = true;
  const Vec3 own = at_height(meeting_.place(side_), context_.actor.level());
  const Vec3 other = at_height(meeting_.place(1 - side_), meeting_.cast[1 - side_]->actor.level());
  const float heading = meeting_.bearing(side_);
  const bool leans =
      meeting_.there[side_] || waited() > kHandPart.leans_after;  // One who is still coming need not stretch.
  const bool slaps = palm_ == Palm::Forward;
  const Vec3 shift = yaw(heading) * offset + correction_;
  const Quat rotation = hand_turned(wrist(), heading, palm_);
  const auto goal = [&](float ahead) {
    const float at = stays ? std::min(touch, now + ahead * kPlanFps) : now + ahead * kPlanFps;
    const float met = std::clamp(at, touch, release);
    const Vec3 mine = path_at(paths_[side_], met);
    const Vec3 theirs = path_at(paths_[1 - side_], met);
    // Each covers the share of the gap that it did in the capture, within reason.
    const float share = std::clamp(0.5F + (mine.z() - theirs.z()) / 2, kHandPart.least_share, kHandPart.most_share);
    // Two arms that hold each other damp a shake, so it is asked for larger.
    const float first = (path_at(paths_[0], touch).y() + path_at(paths_[1], touch).y()) / 2;
    const float height = first + kShakeGain * ((mine.y() + theirs.y()) / 2 - first);
    const Vec3 between = point.value_or(own + share * (other - own) + Vec3(0, height, 0));
    // The two stand nearer than walkers who pass, so a hand keeps to its own side until they meet.
    Vec3 away = path_at(paths_[side_], at) - mine;
    if (slaps)
      away.z() =
          std::min(away.z(), -(at > met ? 2 : 1) * kHangingBack * smoothstep(std::abs(at - met) / kHandsEase * 2));
    return TouchGoal{between + shift + yaw(heading) * away,
                     smoothstep((slaps ? kHandPart.slap_lead : kHandPart.clasp_lead) - std::abs(at - met) / kHandsEase),
                     rotation};
  };
  context_.ask(warps::Touch{{wrist(), Toucher::By::Palm, leans}, Schedule<TouchGoal>(goal)});
}

Quat hand_turned(Joint wrist, float heading, HandPart::Palm palm) {
  if (palm == HandPart::Palm::Inward) return Grip{.heading = heading, .tilt = radians(42)}.hand_rotation(wrist);
  // From the T-pose: the arm swings forward, and tips its fingers up.
  return yaw(heading) * from_rotation_vector(Vec3(radians(-70), 0, 0)) * yaw(wrist == kLeftWrist ? -kPi / 2 : kPi / 2);
}

}  // namespace understudy
