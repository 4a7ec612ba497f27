#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/take/take.h"

namespace understudy {

struct Models;

/// Reads the planner and the tracker. Throws InputError if a weights file is missing or damaged.
[[nodiscard]] std::shared_ptr<const Models> load_models(const std::filesystem::path& folder);

/// What a stage is doing, beyond what its take records.
struct StageStatus {
  Motion plan;                 ///< What is left of the current plan, from now.
  std::optional<Vec3> target;  ///< Where the running step is headed.
  std::vector<Vec2> route;     ///< The way there.
  std::vector<Step> queue;     ///< The running step, then those that wait.
  std::string style;           ///< The prompt that a click on the floor will walk in.
  int plans = 0;               ///< How many have been made.
  double plan_ms = 0;          ///< Wall time of the latest.
  bool diverged = false;       ///< The simulation broke down; the actor holds its last sound pose until reset.
};

/// Actors who move as they did in a take, which must outlive the stage. The rest see them, keep out of their way and
/// take their cues, but cannot touch them. The first actor is never one.
struct Replay {
  const Take* take = nullptr;
  std::vector<int> actors;
};

/// The closed loop of director, planner, tracker and simulation. The window, the command line and the benchmarks all
/// run it. It belongs to one thread. The same calls before the same frames give the same moments.
class Stage {
 public:
  /// The actor is in the scene's opening pose, with the script in its queue. Without physics the plan is the motion.
  Stage(std::shared_ptr<const Models> models, const Scene& scene, const Parameters& parameters, bool physics = true);
  /// Goes on from `frame` of a take, with an empty queue. The first moment it gives is frame + 1.
  Stage(std::shared_ptr<const Models> models, const Take& take, int frame, const Parameters& parameters,
        bool physics = true, const Replay& replay = {});
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage();

  /// The next frame, 1 / kTakeFps seconds on. A new stage's first is its starting pose.
  Moment step();

  [[nodiscard]] int cast_size() const;
  /// Chooses the actor whom the calls below direct and tell of; at first that is 0. Throws InputError if there is none.
  void select(int actor);
  [[nodiscard]] int selected() const;

  /// Takes a sentence from the prompt bar, which may name props and chain actions, and replaces the queue. If it
  /// names actors, it replaces the queue of each who has a part in it.
  /// A last action with no goal runs for `seconds`, or until further notice. Whatever is not done raises a notice.
  /// Throws InputError, and changes nothing, if a prop is ambiguous, if nothing can be done as the props are unknown,
  /// or if the sentence is past a limit.
  void say(std::string_view sentence, std::optional<float> seconds = std::nullopt);
  /// The steps that say() would put in the queue.
  [[nodiscard]] std::vector<Step> read(std::string_view sentence, std::optional<float> seconds = std::nullopt);
  /// The same for each actor of the cast.
  [[nodiscard]] std::vector<std::vector<Step>> read_parts(std::string_view sentence,
                                                          std::optional<float> seconds = std::nullopt);
  /// Walks to a floor point in the current style. Called again while walking, it moves the target.
  void go_to(const Vec2& point);
  /// Keeps going along the floor in this direction, in the current style, until it is unset.
  void steer(const std::optional<Vec2>& direction);
  /// Of every step that has none of its own; see Scene::manner.
  void set_manner(std::string manner);
  /// Replaces the queue. If its first step is the running one, that step carries on.
  void set_queue(std::vector<Step> steps);
  /// While on, an empty queue is filled with a task drawn at random.
  void set_autoplay(bool on);

  void set_parameters(const Parameters& parameters);
  /// Adds, changes and removes props, matched by name. One whose description is unchanged is left where it is.
  void set_props(const std::vector<Prop>& props);
  /// An impulse in newton seconds on the part that hangs from a joint, by default the chest.
  void push(const Vec3& impulse, Joint joint = kSpine3);
  /// Takes hold of a joint and draws it toward a point, with at most 300 N, until let_go(). Call it again to move the
  /// point. Throws InputError if that is not finite.
  void pull(Joint joint, const Vec3& point);
  void let_go();
  /// Throws a ball from a point at the actor's chest.
  void throw_ball(const Vec3& from);
  /// Stands the actor up afresh and empties the queue: the way out of a divergence.
  void reset_actor();

  [[nodiscard]] StageStatus status() const { return status(selected()); }
  /// Of any actor of the cast.
  [[nodiscard]] StageStatus status(int actor) const;
  /// Whether any actor has a step running or waiting.
  [[nodiscard]] bool busy() const;
  /// Messages for the user since the last call: a prompt not understood, a step that failed.
  [[nodiscard]] std::vector<std::string> take_notices();

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace understudy
