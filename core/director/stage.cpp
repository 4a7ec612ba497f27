#include "core/director/stage.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/director/autoplay.h"
#include "core/director/company.h"
#include "core/director/models.h"
#include "core/director/sentence.h"
#include "core/scene/cast.h"
#include "core/scene/flat_step.h"
#include "core/scene/limits.h"
#include "core/scene/navigation.h"
#include "core/tasks/walking/walk.h"

namespace understudy {
namespace {

/// As far along the steered way as there is room; once it is let go, where the body can stop.
Vec2 steered_goal(const Player& player) {
  constexpr float kStep = 0.1F;  // Metres.
  constexpr float kRoom = 0.4F;
  const Context& context = player.director.context();
  const Vec2 velocity = on_floor(context.body().centre_velocity);
  const float stopping = 0.4F * velocity.squaredNorm();
  const Vec2 way = player.steering.value_or(velocity).normalized();
  const float reach = stopping + (player.steering ? 3 * std::min(1.F, player.steering->norm()) : 0);
  const std::vector<Footprint> obstacles = obstacles_except(context, {});
  Vec2 goal = context.place();
  while ((goal - context.place()).norm() + kStep <= reach &&
         clearance(obstacles, goal + kStep * way) >= std::min(kRoom, clearance(obstacles, goal)))
    goal += kStep * way;
  return goal;
}

}  // namespace

std::shared_ptr<const Models> load_models(const std::filesystem::path& folder) {
  return std::make_shared<const Models>(folder);
}

/// The state behind a Stage, kept here so that its users need not see the physics.
class Stage::Loop {
 public:
  /// `from` is a scene, or a take, a frame and a replay.
  template <typename... From>
  Loop(std::shared_ptr<const Models> shared, const Parameters& parameters, bool physics, const From&... from)
      : models(std::move(shared)),
        repertoire(models->repertoire()),
        company(repertoire, from..., parameters, physics),
        random(parameters.integer("planner.seed")) {
    for (const PlacedProp& placed : company.world().props()) props.push_back(placed.prop);
  }

  [[nodiscard]] Player& player() { return company.players()[selected]; }

  std::shared_ptr<const Models> models;
  Repertoire repertoire;
  Company company;
  Random random;
  int selected = 0;
  std::vector<Prop> balls;  ///< Thrown ones, which the caller's list of props knows nothing of.
  std::vector<Prop> props;
  std::vector<std::string> notices;  ///< Of sentences.
  int thrown = 0;
  bool autoplay = false;
  bool opened = false;  ///< The starting pose has been given out.
};

Stage::Stage(std::shared_ptr<const Models> models, const Scene& scene, const Parameters& parameters, bool physics)
    : loop_(std::make_unique<Loop>(std::move(models), parameters, physics, scene)) {}

Stage::Stage(std::shared_ptr<const Models> models, const Take& take, int frame, const Parameters& parameters,
             bool physics, const Replay& replay)
    : loop_(std::make_unique<Loop>(std::move(models), parameters, physics, take, frame, replay)) {
  loop_->opened = true;
}

Stage::~Stage() = default;

Moment Stage::step() {
  Loop& loop = *loop_;
  constexpr int kSteerEvery = 6;  // Frames.
  if (const Player& player = loop.player(); player.steering && player.director.frame() % kSteerEvery == 0) {
    const Vec2 goal = steered_goal(player);
    if ((goal - player.director.context().place()).norm() > 0.3F) go_to(goal);
  }
  if (!std::exchange(loop.opened, true)) return loop.company.opening();
  for (Player& player : loop.company.players()) {
    if (!loop.autoplay || loop.company.diverged() || !player.director.queue().empty() || player.director.fallen())
      continue;
    player.director.catch_up();
    player.director.set_queue({draw_task(player.director.context(), loop.random)});
  }
  return loop.company.step();
}

int Stage::cast_size() const { return static_cast<int>(loop_->company.players().size()); }

void Stage::select(int actor) {
  if (actor < 0 || actor >= cast_size())
    throw InputError("there is no actor number " + std::to_string(actor) + " in a cast of " +
                     std::to_string(cast_size()));
  if (actor != loop_->selected) steer(std::nullopt);
  loop_->selected = actor;
}

int Stage::selected() const { return loop_->selected; }

void Stage::say(std::string_view sentence, std::optional<float> seconds) {
  Loop& loop = *loop_;
  std::deque<std::vector<PlacedProp>> rooms;
  Situation situation = loop.company.situation(loop.selected, rooms);
  std::vector<std::string> notices;
  const std::optional<Prop> seat = seat_for(sentence, situation, loop.repertoire.matcher(), notices);
  if (seat) {
    rooms.front().push_back({*seat, placement(*seat)});
    situation.props = rooms.front();
  }
  Directions directions = directions_in(sentence, situation, loop.repertoire.matcher(), seconds, &loop.repertoire);
  if (seat) set_props({*seat});
  std::ranges::move(notices, std::back_inserter(loop.notices));
  std::ranges::move(directions.notices, std::back_inserter(loop.notices));
  if (!directions.steps.empty()) set_queue(std::move(directions.steps));
  for (Player& player : loop.company.players()) {
    if (const auto own = directions.others.find(player.director.context().name); own != directions.others.end())
      loop.company.set_queue(player, std::move(own->second));
  }
}

std::vector<Step> Stage::read(std::string_view sentence, std::optional<float> seconds) {
  return read_parts(sentence, seconds)[selected()];
}

std::vector<std::vector<Step>> Stage::read_parts(std::string_view sentence, std::optional<float> seconds) {
  Loop& loop = *loop_;
  std::deque<std::vector<PlacedProp>> rooms;
  Directions directions = directions_in(sentence, loop.company.situation(loop.selected, rooms),
                                        loop.repertoire.matcher(), seconds, &loop.repertoire);
  std::vector<std::vector<Step>> parts;
  for (const Player& player : loop.company.players())
    parts.push_back(directions.others[player.director.context().name]);
  parts[loop.selected] = std::move(directions.steps);
  return parts;
}

void Stage::go_to(const Vec2& point) {
  Player& player = loop_->player();
  Director& director = player.director;
  director.catch_up();
  if (!director.queue().empty() && !director.waiting() && director.queue().front().verb() == Verb::Go) {
    director.move_goal(at_height(point, 0));
    return;
  }
  if (!director.queue().empty() && director.queue().front().verb() == Verb::Act)
    player.style = prompt_of(director.queue().front());
  Step step(deeds::Go{.to = at_height(point, 0)});
  // "Sit on the floor" is no way of getting anywhere.
  if (!player.style.empty() && loop_->repertoire.loop(player.style, director.context().seed)) step.way = player.style;
  step.manner = director.context().manner;
  set_queue({step});
}

void Stage::steer(const std::optional<Vec2>& direction) {
  Player& player = loop_->player();
  const std::optional<Vec2> was =
      std::exchange(player.steering, direction && direction->norm() > 0.01F ? direction : std::nullopt);
  if (was == player.steering) return;
  go_to(steered_goal(player));
  constexpr float kNewCourse = 0.3F;
  if (!was || !player.steering || (*was - *player.steering).norm() > kNewCourse) player.director.replan();
}

void Stage::set_manner(std::string manner) { loop_->player().director.set_manner(std::move(manner)); }

void Stage::set_queue(std::vector<Step> steps) { loop_->company.set_queue(loop_->player(), std::move(steps)); }

void Stage::set_autoplay(bool on) { loop_->autoplay = on; }

void Stage::set_parameters(const Parameters& parameters) {
  for (Player& player : loop_->company.players()) player.director.set_parameters(parameters);
}

void Stage::set_props(const std::vector<Prop>& props) {
  loop_->props = props;
  std::vector<Prop> all = props;
  for (const Prop& ball : loop_->balls) {
    if (std::ranges::find(props, ball.name, &Prop::name) == props.end()) all.push_back(ball);
  }
  loop_->company.world().set_props(all);
}

void Stage::push(const Vec3& impulse, Joint joint) {
  loop_->player().pushes.push_back({static_cast<float>(loop_->player().director.frame()) / kTakeFps, impulse, joint});
}

void Stage::pull(Joint joint, const Vec3& point) {
  if (!point.allFinite()) throw InputError("the point to pull toward is not finite");
  loop_->player().pull = Pull{joint, point.cwiseMax(-kFarthestMetres).cwiseMin(kFarthestMetres)};
}

void Stage::let_go() { loop_->player().pull.reset(); }

void Stage::throw_ball(const Vec3& from) {
  constexpr float kSpeed = 9;          // m/s.
  constexpr float kFarthestThrow = 4;  // Metres.
  constexpr std::size_t kMostBalls = 4;
  Loop& loop = *loop_;
  if (loop.balls.size() == kMostBalls) {
    loop.balls.erase(loop.balls.begin());
    set_props(loop.props);
  }
  const BodyState& body = loop.player().actor.body();
  const Vec3 chest = body.world.positions[kSpine3];
  const Vec3 away = (from - chest).norm() > 0.01F ? Vec3((from - chest).normalized()) : Vec3::UnitZ();
  const float range = std::clamp((from - chest).norm(), 1.F, kFarthestThrow);
  Prop ball = default_prop(PropType::Ball);
  ball.name = "ball " + std::to_string(loop.player().director.frame()) + "-" + std::to_string(++loop.thrown);
  ball.position = (chest + range * away).cwiseMax(Vec3(-1e9F, 0.05F, -1e9F));
  const float flight = range / kSpeed;
  const Vec3 velocity = (chest - ball.position) / flight + body.centre_velocity + Vec3(0, kGravity * flight / 2, 0);
  loop.company.world().add_prop({ball, placement(ball)}, velocity);
  loop.balls.push_back(ball);
}

void Stage::reset_actor() {
  Loop& loop = *loop_;
  for (Player& player : loop.company.players()) {
    const bool diverged = player.actor.world().diverged();
    if (&player != &loop.player() && !diverged) continue;
    std::vector<Footprint> obstacles = obstacles_among(loop.company.world().props());
    for (const Context* other : player.director.context().cast)
      obstacles.push_back({other->place(), Vec2::UnitX(), Vec2::Zero(), 0.3F});
    const Vec2 was = diverged ? Vec2::Zero() : player.director.context().place();
    Vec2 place = was;
    for (int i = 1; i < 2000 && clearance(obstacles, place) < 0.4F; ++i) {
      place =
          was + 0.2F * std::sqrt(static_cast<float>(i)) * facing(2.4F * static_cast<float>(i));  // A spiral outward.
    }
    player.actor.restart(moved(standing_pose(), player.director.context().heading(), at_height(place, 0)));
    player.pushes.clear();
    player.pull.reset();
    player.director.abandon({});
  }
}

StageStatus Stage::status(int actor) const {
  const Player& player = loop_->company.players().at(actor);
  const Director& director = player.director;
  return {player.actor.plan_ahead(),
          director.context().marker,
          director.context().route,
          {director.queue().begin(), director.queue().end()},
          player.style,
          director.plans(),
          director.plan_ms(),
          loop_->company.diverged()};
}

bool Stage::busy() const {
  return std::ranges::any_of(loop_->company.players(),
                             [](const Player& player) { return !player.director.queue().empty(); });
}

std::vector<std::string> Stage::take_notices() {
  std::vector<std::string> notices = std::exchange(loop_->notices, {});
  for (Player& player : loop_->company.players()) {
    const std::string whose = cast_size() > 1 ? player.director.context().name + ": " : "";
    for (const std::string& notice : std::exchange(player.director.notices, {})) notices.push_back(whose + notice);
  }
  return notices;
}

}  // namespace understudy
