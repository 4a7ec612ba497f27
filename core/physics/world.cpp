#include "core/physics/world.h"

#include <algorithm>
#include <unordered_map>

#include "core/physics/simulation.h"

namespace understudy {

World::World(const Anatomy& anatomy, const BodyState& start)
    : simulation_(std::make_shared<Simulation>()), number_(simulation_->add_body(anatomy)) {
  restart(start);
}

World::World(const Anatomy& anatomy, const BodyState& start, World& beside)
    : simulation_(beside.simulation_), number_(simulation_->add_body(anatomy)) {
  restart(start);
}

World::~World() = default;

void World::restart(const BodyState& start) {
  SimulatedBody& own = simulation_->bodies[number_];
  own.articulation.set_state(start);
  BodyState lifted = own.articulation.state();
  lifted.pose.root.y() -= std::min(0.F, anatomy().lowest_point(lifted.world));
  own.articulation.set_state(lifted);
  own.felt = {};
  simulation_->start_over(number_);
}

void World::restart_as(const World& other) {
  SimulatedBody& own = simulation_->bodies[number_];
  own.articulation.set_state(other.body());
  own.felt.forces = other.contact_forces();
  simulation_->start_over(number_);
}

void World::drive(const Drive& drive) { simulation_->bodies[number_].drive = drive; }

void World::step() {
  if (std::ranges::none_of(simulation_->bodies, &SimulatedBody::diverged)) simulation_->step();
}

void World::step(const Drive& drive) {
  this->drive(drive);
  step();
}

const Anatomy& World::anatomy() const { return simulation_->bodies[number_].articulation.anatomy(); }

const BodyState& World::body() const { return simulation_->bodies[number_].articulation.state(); }

const PerJoint<Vec3>& World::contact_forces() const { return simulation_->bodies[number_].felt.forces; }

const PerJoint<Vec3>& World::jostles() const { return simulation_->bodies[number_].felt.jostles; }

float World::blow() const { return simulation_->bodies[number_].felt.blow; }

const PerJoint<Vec3>& World::torques() const { return simulation_->bodies[number_].articulation.torques(); }

bool World::diverged() const { return simulation_->bodies[number_].diverged(); }

void World::use_hand(Joint wrist, const HandUse& use) { simulation_->hands.use({number_, wrist == kLeftWrist}, use); }

void World::close_hands() { simulation_->hands.update(); }

bool World::holds(Joint wrist) const { return simulation_->hands.holds({number_, wrist == kLeftWrist}); }

void World::add_prop(const PlacedProp& placed, const Vec3& velocity) {
  simulation_->props.push_back(std::make_unique<PropBody>(simulation_->dynamics(), placed, velocity));
}

void World::set_props(std::span<const Prop> props) {
  std::unordered_map<std::string_view, const Prop*> wanted;
  for (const Prop& prop : props) wanted[prop.name] = &prop;
  const std::size_t removed = std::erase_if(simulation_->props, [&](const std::unique_ptr<PropBody>& body) {
    const auto found = wanted.find(body->prop().name);
    if (found == wanted.end() || !(*found->second == body->prop())) {
      simulation_->hands.forget(*body);
      return true;
    }
    wanted.erase(found);
    return false;
  });
  if (removed > 0) {
    for (const auto& body : simulation_->props) body->wake();
  }
  for (const Prop& prop : props) {
    if (wanted.contains(prop.name)) add_prop({prop, placement(prop)});
  }
}

std::vector<PlacedProp> World::props() const {
  std::vector<PlacedProp> placed;
  placed.reserve(simulation_->props.size());
  for (const auto& body : simulation_->props)
    placed.push_back({body->prop(), body->transform(), simulation_->hands.holder_of(*body)});
  return placed;
}

}  // namespace understudy
