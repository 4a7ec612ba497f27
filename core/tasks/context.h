#pragma once

#include <functional>
#include <stdexcept>

#include "core/acting/demeanour.h"
#include "core/acting/repertoire.h"
#include "core/actor/actor.h"
#include "core/motion/postures.h"
#include "core/tasks/routine.h"
#include "core/tasks/warps/warps.h"

namespace understudy {

inline constexpr const char* kStandPrompt = "stand still";
inline constexpr const char* kWalkPrompt = "walk";

/// Thrown by a routine that cannot do its job. The message is the reason.
class TaskFailed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What the next plan should be. A routine keeps it up to date every frame.
struct Intent {
  std::string prompt = kStandPrompt;   ///< A new one is planned at once.
  std::vector<Target> targets;         ///< Their times count from now.
  std::vector<Warp> warps;             ///< Bend a fresh plan in their order, as to put the palms on a box.
  float squeeze = 0;                   ///< See Efforts.
  bool limp = false;                   ///< Likewise.
  float commitment = 0;                ///< The least seconds for which a plan is kept, as through a kick.
  std::optional<float> age{};          ///< See PlanRequest.
  std::function<Example()> example{};  ///< Asked when a plan is made.
  float wire = 0;                      ///< See Efforts.
  bool in_character = false;           ///< The example has the manner in it already.
  bool proven = false;                 ///< The body is known to manage it unaided, so it needs no foresight.
  bool arms_busy = false;              ///< Its arms make a contact, so no manner or dial may move them.
};

/// How a step gets about.
struct Travel {
  std::string way;
  std::string manner;
  std::optional<float> pace;
};

struct Meeting;

/// What a routine can see, and what it decides.
struct Context {
  const Actor& actor;
  Repertoire& repertoire;
  std::vector<PlacedProp> props{};
  double now = 0;                        ///< Seconds.
  std::uint64_t seed = 0;                ///< The running step's.
  const Policy* trial_policy = nullptr;  ///< Set if assist is auto, to try stunts with.

  Intent intent{};
  bool replan = false;  ///< Asks for a plan before the interval is up.
  Unmet unmet{};        ///< What the latest plan lacks of its contacts. The body may lack more, as it lags the plan.
  std::optional<Vec3> marker{};
  std::vector<Vec2> route{};
  std::vector<std::string> notices{};  ///< For the user: what was asked for and is not done.
  std::string understood{};            ///< What the running step is taken to mean, if its label does not say.
  const Step* step = nullptr;          ///< The running one, if any.
  const Step* next = nullptr;          ///< The one that it may flow into; null if the actor is to stop.
  std::optional<double> due{};         ///< When the running step's moment should fall, on the clock of `now`.
  std::optional<double> moment{};      ///< When it fell.
  std::string manner{};                ///< The running step's, or else the actor's.
  Demeanour mood{};                    ///< What the manner does to any action.
  Demeanour adjustments{};             ///< What the dials, the guidance and a task's speed and size do.
  Travel arriving_as{};                ///< That of the step before, if it left the last of the way to this one.
  Travel leaving_as{};                 ///< What this one hands on.
  float overtime = 0;                  ///< Seconds by which an act runs past its step's.
  std::array<HandUse, 2> hands{};      ///< The left and the right. They stay so from step to step.
  std::string name{};                  ///< The actor's.
  std::vector<const Context*> cast{};  ///< The other actors'. They are among `props` too, each as a Person.
  std::shared_ptr<Meeting> meeting{};  ///< Of the step for two that this actor leads.

  [[nodiscard]] const Anatomy& anatomy() const { return actor.anatomy(); }
  [[nodiscard]] const BodyState& body() const { return actor.body(); }
  [[nodiscard]] const Vec3& at(Joint joint) const { return body().world.positions[joint]; }
  [[nodiscard]] Vec2 place() const { return on_floor(at(kPelvis)); }
  [[nodiscard]] float heading() const { return heading_of(body().pose); }
  [[nodiscard]] float speed() const { return body().centre_velocity.norm(); }
  [[nodiscard]] Demeanour demeanour() const { return combined(mood, adjustments); }
  /// Times an action's own, from the manner, the step's speed and the dials.
  [[nodiscard]] float tempo() const { return mood.tempo * adjustments.tempo; }
  [[nodiscard]] bool stands_tall() const { return understudy::stands_tall(body().world, actor.level()); }
  /// The body's pose, with its height counted from the ground that it stands on.
  [[nodiscard]] Pose levelled() const { return moved(body().pose, 0, {0, -actor.level(), 0}); }
  /// Seconds from `then` to now.
  [[nodiscard]] float since(double then) const { return static_cast<float>(now - then); }
  /// Throws TaskFailed if there is none of that name.
  [[nodiscard]] const PlacedProp& prop(const std::string& called) const;
  /// Likewise.
  [[nodiscard]] const Context& castmate(const std::string& called) const;
  [[nodiscard]] HandUse& hand(Joint wrist) { return hands[wrist == kLeftWrist ? 0 : 1]; }
  [[nodiscard]] const HandUse& hand(Joint wrist) const { return hands[wrist == kLeftWrist ? 0 : 1]; }

  /// Notes that the running step's moment is now: it arrives, touches the seat, hits, grips or lets go.
  void mark() { moment = moment.value_or(now); }
  /// Starts this frame's intent afresh.
  void intend(const std::string& prompt) { intent = {prompt, {}, {}}; }
  /// Adds a warp, after those that the intent has already.
  void ask(Warp warp) { intent.warps.push_back(std::move(warp)); }
  /// Adds a target for a joint's position.
  void aim(Joint joint, float seconds, const Vec3& position, std::optional<float> facing = std::nullopt);
  /// Adds a target for where on the floor the pelvis is.
  void aim_over(float seconds, const Vec2& point, std::optional<float> facing);
};

}  // namespace understudy
