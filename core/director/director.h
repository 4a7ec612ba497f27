#pragma once

#include <deque>

#include "core/base/random.h"
#include "core/director/foresight.h"
#include "core/director/replanning.h"
#include "core/tasks/falls.h"

namespace understudy {

/// Works through a queue of steps: runs each one's routine, asks the planner for what the routine intends, and puts
/// the step aside while a fallen actor gets up.
class Director {
 public:
  /// The actor's present pose is `frame` of the take, and segments are numbered from `first_id`.
  Director(Actor& actor, Repertoire& repertoire, const Parameters& parameters, int frame = 0, int first_id = 0);

  /// Before a frame: hands the actor a new plan if one is due. Gives what its arms should do besides.
  [[nodiscard]] Efforts prepare();
  /// After a frame: lets the running step see what happened.
  void review();
  /// Starts whatever the queue holds, if that has changed, without time passing.
  void catch_up();

  /// If the first step is the running one, it carries on.
  void set_queue(std::vector<Step> steps);
  /// Moves the goal of the running go step.
  void move_goal(const Vec3& to);
  /// Asks for a plan before the interval is up.
  void replan() { context_.replan = true; }
  /// Drops the queue and forgets any fall. A reason marks its first step as failed.
  void abandon(const std::string& reason);
  void set_parameters(const Parameters& parameters);
  /// Of every step that has none of its own.
  void set_manner(std::string manner);
  /// In a cast, the name also varies the seed, so that no two move alike.
  void set_name(std::string name) { context_.name = std::move(name); }
  /// Tells it of another actor in its world.
  void meet(const Context& other);
  /// For an actor whom it does not direct: where the others are to expect it to go.
  void show_route(std::vector<Vec2> route) { context_.route = std::move(route); }
  /// For an item that is in a hand from the start.
  void close_hand(Joint wrist, const std::string& item);

  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const std::deque<Step>& queue() const { return queue_; }
  /// Whether the queue's first step has not begun.
  [[nodiscard]] bool waiting() const { return !running_ && !queue_.empty(); }
  [[nodiscard]] int frame() const { return frame_; }
  [[nodiscard]] bool fallen() const { return recovery_.started(); }
  [[nodiscard]] int plans() const { return plans_; }
  [[nodiscard]] double plan_ms() const { return plan_ms_; }
  /// The segments that have ended since the last call, then the running one.
  [[nodiscard]] std::vector<Segment> take_segments();

  std::vector<std::string> notices;           ///< For the user; whoever shows them empties the list.
  std::function<bool(const Step&)> is_ready;  ///< Whether a step may begin. If unset, any may.

 private:
  void run();
  /// Gives false if the step ended, so that the next may start in the same frame.
  bool run_step();
  [[nodiscard]] std::uint64_t seed_for(const Step* step) const;
  void take_character();
  void begin_step();
  void end_step(Segment::Outcome outcome, const std::string& reason = {});
  [[nodiscard]] std::string understood() const;
  [[nodiscard]] std::optional<int> moment() const;
  [[nodiscard]] Example example();
  void plan();
  /// With its intent, which may refer to what the routine owns.
  void drop_routine();

  Actor& actor_;
  Parameters parameters_;
  std::string manner_;
  std::string unknown_manner_;  ///< The last that the user was told of.
  float spare_ = 0;             ///< Seconds that the last act did not use.
  Context context_;
  std::deque<Step> queue_;
  std::optional<Segment> running_;
  std::vector<Segment> ended_;
  Routine routine_;   ///< The running step's, or rest when there is none.
  Routine recovery_;  ///< Getting up after a fall.
  std::optional<Vec2> station_;
  bool stale_ = true;  ///< The routine has not run since the queue changed.
  FallWatch falls_;
  Replanning replanning_;
  Foresight foresight_;
  int step_falls_ = 0;  ///< Since the running step began.
  int frame_;
  int next_id_;
  int idle_since_;                    ///< The frame at which the last step ended.
  std::shared_ptr<const Act> upper_;  ///< The running step's action of the upper body.
  bool told_of_model_ = false;
  int planned_frame_ = -1;
  std::string planned_prompt_;
  int plans_ = 0;
  double plan_ms_ = 0;
};

}  // namespace understudy
