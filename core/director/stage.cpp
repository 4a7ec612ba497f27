#include "core/director/stage.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/director/autoplay.h"
#include "core/director/director.h"
#include "core/director/models.h"
#include "core/director/sentence.h"
#include "core/physics/anatomy.h"
#include "core/scene/limits.h"
#include "core/scene/navigation.h"
#include "core/take/edit.h"
#include "core/take/posing.h"
#include "core/tasks/load.h"
#include "core/tasks/walk.h"

namespace understudy {
namespace {

int next_segment_id(const Take& take) {
  int id = 0;
  for (const Segment& segment : take.segments) id = std::max(id, segment.id + 1);
  return id;
}

}  // namespace

std::shared_ptr<const Models> load_models(const std::filesystem::path& folder) {
  return std::make_shared<const Models>(folder);
}

/// The state behind a Stage, kept here so that its users need not see the physics.
class Stage::Loop {
 public:
  Loop(std::shared_ptr<const Models> shared, const Motion& past, bool physics, const Parameters& parameters, int frame,
       int first_id)
      : models(std::move(shared)),
        repertoire(models->repertoire()),
        actor(models->policy, past, physics),
        director(actor, repertoire, parameters, frame, first_id),
        random(parameters.integer("planner.seed")) {}

  /// As far along the steered way as there is room; once it is let go, where the body can stop.
  [[nodiscard]] Vec2 steered_goal() const {
    constexpr float kStep = 0.1F;  // Metres.
    constexpr float kRoom = 0.4F;
    const Context& context = director.context();
    const Vec2 velocity = on_floor(context.body().centre_velocity);
    const float stopping = 0.4F * velocity.squaredNorm();
    const Vec2 way = steering.value_or(velocity).normalized();
    const float reach = stopping + (steering ? 3 * std::min(1.F, steering->norm()) : 0);
    const std::vector<Footprint> obstacles = obstacles_except(context, {});
    Vec2 goal = context.place();
    while ((goal - context.place()).norm() + kStep <= reach &&
           clearance(obstacles, goal + kStep * way) >= std::min(kRoom, clearance(obstacles, goal)))
      goal += kStep * way;
    return goal;
  }

  FrameFacts advance() {
    if (actor.world().diverged()) return {};
    if (autoplay && director.queue().empty() && !director.fallen()) {
      director.catch_up();
      director.set_queue({draw_task(director.context(), random)});
    }
    Efforts efforts = director.prepare();
    efforts.shoves = shove_at(pushes, director.frame());
    efforts.pull = pull;
    FrameFacts facts = actor.step(efforts);
    if (actor.world().diverged()) director.abandon("the simulation diverged");
    return facts;
  }

  [[nodiscard]] Situation situation(std::span<const PlacedProp> room) const {
    const Context& context = director.context();
    Situation now{room, context.place(), context.heading(), start};
    if (const PlacedProp* held = held_prop(context)) now.held = held->prop.name;
    for (const PlacedProp& placed : room) {
      if (!context.standing() && !is_free(placed.prop) && footprint(placed).distance(now.place) < 0)
        now.seat = placed.prop.name;
    }
    return now;
  }

  std::shared_ptr<const Models> models;
  Repertoire repertoire;
  Actor actor;
  Director director;
  Random random;
  Vec2 start = Vec2::Zero();  ///< Where the take began.
  std::vector<Push> pushes;
  std::optional<Pull> pull;
  std::vector<Prop> balls;  ///< Thrown ones, which the caller's list of props knows nothing of.
  std::vector<Prop> props;
  int thrown = 0;
  std::string style;
  std::optional<Vec2> steering;
  bool autoplay = false;
  bool opened = false;  ///< The starting pose has been given out.
};

Stage::Stage(std::shared_ptr<const Models> models, const Scene& scene, const Parameters& parameters, bool physics)
    : loop_(std::make_unique<Loop>(std::move(models), Motion{kTakeFps, {opening_pose(scene)}}, physics, parameters, 0,
                                   0)) {
  loop_->start = scene.start.position;
  loop_->pushes = scene.pushes;
  loop_->director.set_manner(scene.manner);
  set_props(scene.props);
  set_queue(scene.script);
}

Stage::Stage(std::shared_ptr<const Models> models, const Take& take, int frame, const Parameters& parameters,
             bool physics)
    : loop_(std::make_unique<Loop>(std::move(models), recent_past(take, frame), physics, parameters, frame,
                                   next_segment_id(take))) {
  loop_->opened = true;
  loop_->start = on_floor(take.motion.poses.front().root);
  loop_->director.set_manner(take.scene.manner);
  const std::vector<PlacedProp> before = props_at(take, std::max(0, frame - 1));
  for (const PlacedProp& placed : props_at(take, frame)) {
    const auto was = std::ranges::find(before, placed.prop, &PlacedProp::prop);
    const Vec3 moved_by =
        was == before.end() ? Vec3::Zero() : Vec3(placed.transform.position - was->transform.position);
    loop_->actor.world().add_prop(placed, moved_by * kTakeFps);
    loop_->props.push_back(placed.prop);
  }
}

Stage::~Stage() = default;

Moment Stage::step() {
  Loop& loop = *loop_;
  constexpr int kSteerEvery = 6;  // Frames.
  if (loop.steering && loop.director.frame() % kSteerEvery == 0) {
    const Vec2 goal = loop.steered_goal();
    if ((goal - loop.director.context().place()).norm() > 0.3F) go_to(goal);
  }
  FrameFacts facts;
  if (std::exchange(loop.opened, true)) {
    facts = loop.advance();
    loop.director.review();
  } else {
    loop.director.catch_up();
  }
  facts.fallen = loop.director.fallen();
  Moment moment{loop.actor.pose(), facts, loop.director.context().props, loop.director.take_segments()};
  for (const Segment& segment : moment.segments) {
    if (segment.step.verb == Verb::Act || segment.step.verb == Verb::Go) loop.style = segment.step.prompt;
  }
  return moment;
}

void Stage::say(std::string_view sentence, std::optional<float> seconds) {
  Loop& loop = *loop_;
  std::vector<PlacedProp> props = loop.actor.world().props();
  std::vector<std::string> notices;
  const std::optional<Prop> seat = seat_for(sentence, loop.situation(props), loop.repertoire.matcher(), notices);
  if (seat) props.push_back({*seat, placement(*seat)});
  Directions directions =
      directions_in(sentence, loop.situation(props), loop.repertoire.matcher(), seconds, &loop.repertoire);
  if (seat) set_props({*seat});
  std::ranges::move(directions.notices, std::back_inserter(notices));
  std::ranges::move(notices, std::back_inserter(loop.director.notices));
  set_queue(std::move(directions.steps));
}

std::vector<Step> Stage::read(std::string_view sentence, std::optional<float> seconds) {
  Loop& loop = *loop_;
  const std::vector<PlacedProp> props = loop.actor.world().props();
  return directions_in(sentence, loop.situation(props), loop.repertoire.matcher(), seconds, &loop.repertoire).steps;
}

void Stage::go_to(const Vec2& point) {
  Loop& loop = *loop_;
  loop.director.catch_up();
  if (!loop.director.queue().empty() && loop.director.queue().front().verb == Verb::Go) {
    loop.director.move_goal(at_height(point, 0));
    return;
  }
  if (!loop.director.queue().empty() && loop.director.queue().front().verb == Verb::Act)
    loop.style = loop.director.queue().front().prompt;
  Step step;
  step.verb = Verb::Go;
  step.to = at_height(point, 0);
  // "Sit on the floor" is no way of getting anywhere.
  if (!loop.style.empty() && loop.repertoire.loop(loop.style, loop.director.context().seed)) step.prompt = loop.style;
  step.manner = loop.director.context().manner;
  set_queue({step});
}

void Stage::steer(const std::optional<Vec2>& direction) {
  const std::optional<Vec2> was =
      std::exchange(loop_->steering, direction && direction->norm() > 0.01F ? direction : std::nullopt);
  if (was == loop_->steering) return;
  go_to(loop_->steered_goal());
  constexpr float kNewCourse = 0.3F;
  if (!was || !loop_->steering || (*was - *loop_->steering).norm() > kNewCourse) loop_->director.replan();
}

void Stage::set_manner(std::string manner) { loop_->director.set_manner(std::move(manner)); }

void Stage::set_queue(std::vector<Step> steps) { loop_->director.set_queue(std::move(steps)); }

void Stage::set_autoplay(bool on) { loop_->autoplay = on; }

void Stage::set_parameters(const Parameters& parameters) { loop_->director.set_parameters(parameters); }

void Stage::set_props(const std::vector<Prop>& props) {
  loop_->props = props;
  std::vector<Prop> all = props;
  for (const Prop& ball : loop_->balls) {
    if (std::ranges::find(props, ball.name, &Prop::name) == props.end()) all.push_back(ball);
  }
  loop_->actor.world().set_props(all);
}

void Stage::push(const Vec3& impulse, Joint joint) {
  loop_->pushes.push_back({static_cast<float>(loop_->director.frame()) / kTakeFps, impulse, joint});
}

void Stage::pull(Joint joint, const Vec3& point) {
  if (!point.allFinite()) throw InputError("the point to pull toward is not finite");
  loop_->pull = Pull{joint, point.cwiseMax(-kFarthestMetres).cwiseMin(kFarthestMetres)};
}

void Stage::let_go() { loop_->pull.reset(); }

void Stage::throw_ball(const Vec3& from) {
  constexpr float kSpeed = 9;          // m/s.
  constexpr float kFarthestThrow = 4;  // Metres.
  constexpr std::size_t kMostBalls = 4;
  Loop& loop = *loop_;
  if (loop.balls.size() == kMostBalls) {
    loop.balls.erase(loop.balls.begin());
    set_props(loop.props);
  }
  const BodyState& body = loop.actor.body();
  const Vec3 chest = body.world.positions[kSpine3];
  const Vec3 away = (from - chest).norm() > 0.01F ? Vec3((from - chest).normalized()) : Vec3::UnitZ();
  const float range = std::clamp((from - chest).norm(), 1.F, kFarthestThrow);
  Prop ball = default_prop(PropType::Ball);
  ball.name = "ball " + std::to_string(loop.director.frame()) + "-" + std::to_string(++loop.thrown);
  ball.position = (chest + range * away).cwiseMax(Vec3(-1e9F, 0.05F, -1e9F));
  const float flight = range / kSpeed;
  const Vec3 velocity = (chest - ball.position) / flight + body.centre_velocity + Vec3(0, kGravity * flight / 2, 0);
  loop.actor.world().add_prop({ball, placement(ball)}, velocity);
  loop.balls.push_back(ball);
}

void Stage::reset_actor() {
  Loop& loop = *loop_;
  const std::vector<Footprint> obstacles = obstacles_among(loop.actor.world().props());
  const Vec2 was = loop.actor.world().diverged() ? Vec2::Zero() : loop.director.context().place();
  Vec2 place = was;
  for (int i = 1; i < 2000 && clearance(obstacles, place) < 0.4F; ++i) {
    place = was + 0.2F * std::sqrt(static_cast<float>(i)) * facing(2.4F * static_cast<float>(i));  // A spiral outward.
  }
  loop.actor.restart(moved(standing_pose(), loop.director.context().heading(), at_height(place, 0)));
  loop.pushes.clear();
  let_go();
  loop.director.abandon({});
}

StageStatus Stage::status() const {
  const Director& director = loop_->director;
  return {loop_->actor.plan_ahead(),
          director.context().marker,
          director.context().route,
          {director.queue().begin(), director.queue().end()},
          loop_->style,
          director.plans(),
          director.plan_ms(),
          loop_->actor.world().diverged()};
}

bool Stage::busy() const { return !loop_->director.queue().empty(); }

std::vector<std::string> Stage::take_notices() { return std::exchange(loop_->director.notices, {}); }

}  // namespace understudy
