#pragma once

#include "ui/session/transport.h"

namespace understudy {

/// Other performances of one segment, for the user to pick from.
struct Draws {
  int segment = -1;
  std::vector<int> seeds;
  std::vector<Motion> motions;  ///< Each from the segment's first frame.
  bool side_by_side = true;
};

/// What the user has picked out, to see or to work on. None of it is undone.
class Selection {
 public:
  Selection(OpenProject& project, LiveStage& stage, Transport& transport, const Notifier& notifier)
      : project_(project), stage_(stage), transport_(transport), notifier_(notifier) {}

  void show_take(int index);
  /// Draws another take as a ghost; -1 for none.
  void compare_with(int index);
  /// Chooses who is directed.
  void select_actor(int actor);
  void select_prop(std::string name);
  /// By its index in the take; -1 for none.
  void select_segment(int index);
  void select_joint(Joint joint);
  /// They last until the take changes.
  void show_draws(Draws draws);

  [[nodiscard]] int compared() const { return compared_; }
  [[nodiscard]] const std::string& prop() const { return prop_; }
  [[nodiscard]] int segment() const { return segment_ < std::ssize(project_.take().segments) ? segment_ : -1; }
  [[nodiscard]] Joint joint() const { return joint_; }
  [[nodiscard]] const Draws& draws() const { return draws_; }

 private:
  friend class Editor;
  friend struct Session;

  // These tell nobody.
  void forget_draws() { draws_ = {}; }
  void forget_comparison() { compared_ = -1; }
  /// All that belongs to a project.
  void forget();

  OpenProject& project_;
  LiveStage& stage_;
  Transport& transport_;
  const Notifier& notifier_;
  int compared_ = -1;
  std::string prop_;
  int segment_ = -1;
  Joint joint_ = kRightWrist;
  Draws draws_;
};

}  // namespace understudy
