#pragma once

#include "core/take/cut.h"
#include "ui/panels/job_bar.h"
#include "ui/session/session.h"

namespace understudy {

/// Edits of the directed actor's timeline. Each performs what it must in the background, and can then be undone.
/// Segments are given by their index in the take; one that it lacks, or any other reason not to, leaves a notice.
class SegmentEditor {
 public:
  SegmentEditor(Session& session, JobBar& jobs) : session_(session), jobs_(jobs) {}

  /// Replaces a segment's action with what a sentence asks for, at the same length.
  void retype(int segment, const std::string& sentence);
  void change_step(int segment, const std::string& label, const std::function<void(Step&)>& change);
  void lengthen_by(int segment, float seconds);
  /// Has a segment's moment fall at a second of the take.
  void set_moment(int segment, float seconds);
  /// Lets it fall where it will, the next time that the segment is performed.
  void free_moment(int segment);
  /// To the boundary between segments that is nearest to a frame.
  void move_to(int segment, int frame);
  /// Puts what a sentence asks for at a frame, and moves the rest later.
  void insert(int frame, const std::string& sentence);
  void insert(int frame, const Step& step);
  /// Drops all that the actor does from a frame on, for these steps.
  void replace_rest(int frame, const std::function<std::vector<Step>()>& steps);
  /// Has a segment wait for the end of another actor's, given by its index among that actor's.
  void wait_for(int segment, int actor, int theirs);
  void wait_for_nobody(int segment);
  void split(int frame);
  void duplicate(int segment);
  void erase(int segment);
  /// Takes out the time around a frame in which the actor had no step.
  void close_gap(int frame);
  /// Performs again the segments that a change of the set has upset.
  void perform_upset();
  void move_start(Start start);
  /// Performs the whole take again, with the actor in this manner.
  void set_manner(const std::string& manner);

  /// Shows four other performances of a segment, and others each time.
  void draw_others(int segment);
  void keep_draw(std::size_t index);

  /// Where move_to() would put a segment that is dropped at this frame.
  [[nodiscard]] int nearest_boundary(int frame) const;

 private:
  /// `change` is given the cut, and the segment's piece. It returns the piece to select afterward.
  void edit(int segment, const std::string& label, const std::function<std::size_t(Cut&, std::size_t)>& change);
  void edit(const std::string& label, const std::function<std::size_t(Cut&)>& change);
  /// Of a take that differs from the current one in nothing but its cues.
  void edit(const Take& take, const std::string& label, const std::function<std::size_t(Cut&)>& change);
  /// An edit that leaves a segment in its place and changes its step, whose label it keeps true.
  void amend(int segment, const std::string& label, const std::function<void(Cut&, std::size_t)>& change);
  [[nodiscard]] bool has(int segment) const;
  /// A test for the end of a job, which must not act on a take that has changed meanwhile. It leaves a notice.
  [[nodiscard]] std::function<bool()> unchanged_since_now() const;

  Session& session_;
  JobBar& jobs_;
  int drawn_ = 0;  ///< How many other performances have been shown.
};

}  // namespace understudy
