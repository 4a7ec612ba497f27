#pragma once

#include "core/scene/doorway.h"
#include "core/tasks/context.h"

namespace understudy {

/// A learned action of one arm, as the given hand does it.
[[nodiscard]] Motion arm_action(Context& context, const char* title, Joint wrist);

/// An arm that takes a door's handle as the body comes near, and swings the leaf as far as the body's place lets it.
/// It is laid over whatever the legs do.
class DoorHand {
 public:
  /// `face` is the handle's: see handle_of. `goal` is the swing that it makes for.
  DoorHand(Context& context, std::string door, Joint wrist, float face, float goal);
  DoorHand(const DoorHand&) = delete;
  DoorHand& operator=(const DoorHand&) = delete;
  ~DoorHand() { context_.hand(wrist_) = {}; }

  /// Adds it to this frame's intent.
  void perform();
  void let_go();

  /// Whether it has had hold of the handle.
  [[nodiscard]] bool has_gripped() const { return gripped_.has_value(); }
  /// Whether it has let go, or been torn away.
  [[nodiscard]] bool has_let_go() const { return released_.has_value(); }
  /// Whether the arm is down again.
  [[nodiscard]] bool done() const { return released_ && weight_ == 0; }

 private:
  void work_fingers(const Doorway& door);

  Context& context_;
  std::string door_;
  Joint wrist_;
  float face_;
  float goal_;
  std::shared_ptr<const Layer> reaching_;
  float weight_ = 0;  ///< Of the handle in where the hand goes.
  float waited_ = 0;  ///< Seconds for which that has been whole, with no grip.
  std::optional<double> began_;
  std::optional<double> gripped_;
  std::optional<double> released_;
  Vec3 correction_ = Vec3::Zero();  ///< Makes up for whatever the body falls short of its plan. It turns with the leaf.
  Vec3 left_at_ = Vec3::Zero();     ///< The palm as it let go, from the pelvis.
  double aimed_ = -1;
};

}  // namespace understudy
