#include "ui/view/force_tools.h"

#include "core/figure/shapes.h"
#include "ui/session/picking.h"
#include "ui/view/composition.h"

namespace understudy {
namespace {

constexpr float kClickImpulse = 35;     ///< Newton seconds.
constexpr float kImpulsePerDrag = 160;  ///< Newton seconds for half the viewport's height.
constexpr float kHardestImpulse = 300;
constexpr float kGrabRadius = 0.1F;     ///< Metres.
constexpr float kThrowHeight = 1.4F;    ///< Metres.
constexpr float kShortestThrow = 1.5F;  ///< Metres.

}  // namespace

std::string ShoveTool::hint() const {
  if (impulse_) return "Let go to shove with " + std::to_string(std::lround(impulse_->norm())) + " N s.";
  if (grab_) return "Move to pull, and let go when done.";
  return "Click to shove the actor, or drag to choose the direction and the strength. Drag a hand, a foot or the head "
         "to pull it.";
}

bool ShoveTool::press(const Pointer& pointer) {
  float nearest = kGrabRadius;
  const Ray ray = pointer.ray();
  const WorldPose world = forward_kinematics(session_.transport.pose());
  for (const Joint joint : {kLeftWrist, kRightWrist, kLeftAnkle, kRightAnkle, kHead}) {
    const float distance = (world.positions[joint] - ray.origin).dot(ray.direction);
    const float miss = (ray.at(distance) - world.positions[joint]).norm();
    if (miss >= nearest) continue;
    nearest = miss;
    grab_ = Grab{joint, distance, world.positions[joint]};
  }
  start_ = pointer.screen;
  impulse_ = at_height(-kClickImpulse * facing(pointer.camera.bearing), 0);
  return true;
}

void ShoveTool::drag(const Pointer& pointer) {
  if (grab_) {
    impulse_.reset();
    grab_->point = pointer.ray().at(grab_->distance);
    session_.recorder.pull(grab_->joint, grab_->point, !std::exchange(grab_->pulling, true));
  }
  if (!impulse_) return;
  const Vec2 pull = kImpulsePerDrag * (pointer.screen - start_);
  impulse_ = yaw(pointer.camera.bearing) * Vec3(pull.x(), 0, -pull.y()) * kHardestImpulse /
             std::max(pull.norm(), kHardestImpulse);
}

void ShoveTool::release(const Pointer& /*pointer*/) {
  if (impulse_) session_.recorder.shove(*impulse_);
  cancel();
}

void ShoveTool::cancel() {
  if (grab_ && grab_->pulling) session_.recorder.let_go();
  grab_.reset();
  impulse_.reset();
}

void ShoveTool::decorate(Shot& shot) const {
  if (grab_ && grab_->pulling)
    add_arrow(shot.overlay, forward_kinematics(session_.transport.pose()).positions[grab_->joint], grab_->point, 0.018F,
              rgb(kCoral));
  if (!impulse_) return;
  const Vec3 chest = forward_kinematics(session_.transport.pose()).positions[kSpine3];
  add_arrow(shot.overlay, chest, chest + 0.01F * *impulse_, 0.018F, rgb(kCoral));
}

bool ThrowTool::press(const Pointer& pointer) {
  const Vec2 actor = on_floor(session_.transport.pose().root);
  const Vec2 away = on_floor(pick_floor(pointer.ray()).value_or(pointer.camera.eye())) - actor;
  const Vec3 from = at_height(actor + std::max(away.norm(), kShortestThrow) * facing(heading_of(away)), kThrowHeight);
  session_.recorder.direct([from](Stage& stage) { stage.throw_ball(from); });
  return true;
}

}  // namespace understudy
