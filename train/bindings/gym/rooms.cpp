#include "train/bindings/gym/rooms.h"

namespace understudy {
namespace {

Vec3 around(Random& random, float nearest, float farthest) {
  const Vec2 way = facing(random.uniform(-kPi, kPi));
  return at_height(way * random.uniform(nearest, farthest), 0);
}

Prop& place(Scene& scene, PropType type, const Vec3& position, float heading) {
  Prop& prop = scene.props.emplace_back(default_prop(type));
  prop.name += std::to_string(scene.props.size());
  prop.position = position;
  prop.heading = heading;
  return prop;
}

void direct(Scene& scene, Deed deed, std::optional<float> seconds = std::nullopt) {
  scene.script.emplace_back(std::move(deed)).seconds = seconds;
}

void add_acts(Scene& scene, std::span<const std::string> prompts, Random& random) {
  for (int i = 0; i < 2; ++i) {
    const std::string& prompt = prompts[random.below(static_cast<int>(prompts.size()))];
    direct(scene, deeds::Act{prompt}, random.uniform(3, 5.5F));
  }
}

void add_shoves(Scene& scene, Random& random) {
  const bool blow = random.chance(0.7F);
  direct(scene, deeds::Act{random.chance(0.6F) ? "stand still" : "walk"}, blow ? 9 : 6);
  if (blow) scene.pushes.push_back({0.5F, around(random, 150, 280)});
  for (const float at : {1.F, 3.5F}) {
    if (!blow) scene.pushes.push_back({at + random.uniform(), around(random, 25, 55)});
  }
}

void add_walk(Scene& scene, Random& random) {
  deeds::Go go{.to = around(random, 0.3F, 4)};
  if (random.chance(0.4F)) go.heading = random.uniform(-kPi, kPi);
  direct(scene, go);
}

void add_strike(Scene& scene, Random& random) {
  constexpr std::array<Joint, 6> kLimbs = {kLeftWrist, kRightWrist, kLeftFoot, kRightFoot, kLeftFoot, kRightFoot};
  Prop& bag = place(scene, PropType::Bag, at_height(facing(random.uniform(-1, 1)) * 1.2F, 0), 0);
  bag.hanging = random.chance(0.15F);
  if (bag.hanging) bag.mass = kHangingMass;
  deeds::Strike strike{.prop = bag.name, .limb = kLimbs[random.below(kLimbs.size())]};
  if (random.chance(0.3F)) strike.spot = Vec3(0, random.uniform(0.5F, 1.5F), 0);
  direct(scene, strike);
}

void add_rest(Scene& scene, Random& random) {
  const bool bed = random.chance(0.75F);
  const float heading = random.uniform(-kPi, kPi);
  Prop& prop = place(scene, bed ? PropType::Bed : PropType::Sofa, at_height(-1.3F * facing(heading), 0), heading);
  if (bed) prop.heading += kPi / 2;
  if (!bed) prop.size.y() = random.uniform(0.18F, 0.62F);
  direct(scene, bed ? Deed(deeds::Lie{prop.name}) : deeds::Sit{prop.name}, 1);
  direct(scene, deeds::GetUp{});
  direct(scene, deeds::Act{"stand still"}, 1);
}

void add_carry(Scene& scene, Random& random) {
  const float heading = random.uniform(-kPi, kPi);
  const Vec3 first = at_height(facing(random.uniform(-1, 1)) * 1.2F, 0);
  std::array<Vec3, 2> ends = {first, first + around(random, 1.6F, 2.6F)};
  if (ends[1].norm() < 1) ends[1] = 2 * first - ends[1];
  for (Vec3& end : ends) {
    if (random.chance(0.4F)) continue;
    const float height = random.uniform(0.25F, 0.95F);
    place(scene, PropType::Block, end, heading).size = {0.65F, height, 0.45F};
    end.y() = height;
  }
  const int boxes = random.chance(0.4F) ? 2 : 1;
  const Vec3 size(random.uniform(0.25F, 0.55F), random.uniform(0.2F, 0.32F), random.uniform(0.25F, 0.35F));
  for (int level = boxes - 1; level >= 0; --level) {
    Prop& box = place(scene, PropType::Box, ends[0] + Vec3(0, static_cast<float>(level) * size.y(), 0), heading);
    box.size = size;
    box.mass = random.uniform(1, 9) / static_cast<float>(boxes);
  }
  direct(scene, deeds::Carry{scene.props.back().name, ends[1]});
}

/// Up a drawn flight to its landing and down again, or onto a kerb and off it.
void add_climb(Scene& scene, Random& random) {
  constexpr float kFoot = 0.9F;  // Metres from the actor to the first rise.
  constexpr float kLanding = 1.4F;
  const int treads = random.chance(0.3F) ? 0 : 2 + random.below(5);
  const float height =
      treads > 0 ? static_cast<float>(treads) * random.uniform(0.1F, 0.22F) : random.uniform(0.1F, 0.4F);
  const float run = static_cast<float>(treads) * random.uniform(0.24F, 0.36F);
  if (treads > 0) {
    Prop& flight = place(scene, PropType::Stairs, {0, 0, kFoot + run / 2}, 0);
    flight.size = {1.2F, height, run};
    flight.steps = treads;
  }
  const Vec3 landing(0, 0, kFoot + run + kLanding / 2);
  place(scene, PropType::Block, landing, 0).size = {kLanding, height, kLanding};
  for (const Vec3& goal : {Vec3(landing + Vec3(0, height, 0)), Vec3(0, 0, 0.2F)}) direct(scene, deeds::Go{.to = goal});
}

}  // namespace

Scene draw_room(std::span<const std::string> prompts, Random& random) {
  Scene scene;
  const float draw = random.uniform();
  if (draw < 0.62F) {
    add_acts(scene, prompts, random);
  } else if (draw < 0.72F) {
    add_shoves(scene, random);
  } else if (draw < 0.75F) {
    add_walk(scene, random);
  } else if (draw < 0.83F) {
    add_strike(scene, random);
  } else if (draw < 0.92F) {
    add_rest(scene, random);
  } else if (draw < 0.96F) {
    add_climb(scene, random);
  } else {
    add_carry(scene, random);
  }
  return scene;
}

}  // namespace understudy
