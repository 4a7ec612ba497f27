#pragma once

#include "core/tasks/context.h"
#include "core/tasks/warps/grip.h"

namespace understudy {

/// Thrown when a load has left the hands.
struct Dropped {};

/// The box or ball that is aloft between the palms, if any. It is read from the body and the props alone, so a load
/// passes from step to step and through a redo.
[[nodiscard]] const PlacedProp* held_prop(const Context& context);

/// A prop, and all that is stacked on it.
[[nodiscard]] std::vector<std::string> stack_on(const Context& context, const std::string& name);

/// A box or a ball between the palms, with whatever is stacked on it. Only friction holds it.
class Load {
 public:
  /// Fails if it is too heavy. If it is held already, the grip goes on as it is.
  Load(Context& context, const std::string& name);

  /// Takes its measures as they are for one who faces this way.
  void face(float heading);
  /// Adds holding it to this frame's intent. Throws Dropped.
  void keep();
  /// Wrists give under a load, so each frame the palms tip a little against whichever way it leans.
  void keep_level();
  /// Throws Dropped.
  void check_hold() const;

  [[nodiscard]] const PlacedProp& prop() const { return context_.prop(stack_.front()); }
  [[nodiscard]] const std::vector<std::string>& stack() const { return stack_; }
  /// A stack is top-heavy, so it is gripped harder and higher, or it would tip between the palms.
  [[nodiscard]] bool stacked() const { return stack_.size() > 1; }
  [[nodiscard]] float squeeze() const;
  [[nodiscard]] float mass() const { return mass_; }
  /// How heavy it feels: 0 for a few kilograms, and 1 near the most that can be lifted.
  [[nodiscard]] float burden() const;
  /// Of the palms above the ground, with nothing to clear. Metres.
  [[nodiscard]] float easy_height() const;
  /// The fastest that it is walked with, m/s.
  [[nodiscard]] float top_pace() const;
  [[nodiscard]] float width() const { return grip_.width; }
  [[nodiscard]] float depth() const { return grip_.depth; }
  [[nodiscard]] float height() const { return height_; }
  [[nodiscard]] Grip grip_at(const Vec3& centre, float opening) const;
  /// Where the palms hold it when the actor stands where it is now.
  [[nodiscard]] Vec3 held_at() const;
  /// How a body in this pose carries it.
  [[nodiscard]] Grip carried_by(const Pose& pose) const;

  float heading = 0;      ///< The way the actor faces to lift it or to put it down.
  float hold_height = 1;  ///< Of the palms above the ground, metres.

 private:
  Context& context_;
  std::vector<std::string> stack_;
  float mass_ = 0;  ///< Kilograms.
  float height_ = 0;
  Vec3 upright_;  ///< Its own axis that was uppermost when it was taken.
  Grip grip_;     ///< But for its place and heading.
};

/// Keeps hold of whatever is held while a routine runs. If it slips, that is a notice, and the routine goes on.
Routine holding_on(Context& context, Routine routine);

}  // namespace understudy
