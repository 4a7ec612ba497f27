// What each method of refinement adds, and what refinement costs, in processor time on one thread.
// Usage: bench_refine [TRIALS [KEY=VALUE...]]. With parameters, it measures only that one setting.

#include "core/refine/refine.h"

#include <spdlog/fmt/fmt.h>

#include <ctime>

#include "core/base/assets.h"
#include "core/base/random.h"
#include "core/scene/navigation.h"

namespace understudy {
namespace {

Scene walk_of(float seconds) {
  Scene scene;
  Step& step = scene.script.emplace_back(deeds::Act{"walk"});
  step.seconds = seconds;
  return scene;
}

/// A bending walk with keys on the pelvis, the head and a wrist.
Scene keyed_walk(Random& random) {
  Scene scene = walk_of(6);
  const float turn = random.uniform(-0.5F, 0.5F);
  const Vec2 first = random.uniform(1.3F, 1.9F) * facing(turn);
  const Vec2 second = first + random.uniform(1.2F, 1.7F) * facing(2 * turn);
  const Vec2 third = second + random.uniform(1.6F, 2.2F) * facing(2 * turn);
  scene.keys = {{2, kPelvis, at_height(first, 0.95F)},
                {3.5F, kHead, at_height(second, 1.52F)},
                {5.4F, random.chance(0.5F) ? kLeftWrist : kRightWrist, at_height(third, random.uniform(1, 1.6F))}};
  return scene;
}

/// The straight way to the key grazes a pillar.
Scene grazing_walk(Random& random) {
  Scene scene = walk_of(4);
  Prop& pillar = scene.props.emplace_back(default_prop(PropType::Block));
  pillar.size = {0.6F, 2, 0.6F};
  pillar.position = {random.uniform(0.33F, 0.43F), 0, random.uniform(1.6F, 2)};
  scene.keys = {{3.9F, kPelvis, {0, 0.95F, 3.7F}}};
  return scene;
}

/// A winding path, walked at a metre a second.
Scene path_walk(int metres) {
  constexpr float kStep = 0.25F;
  Scene scene = walk_of(static_cast<float>(metres) + 1);
  scene.path = {Vec2::Zero()};
  for (int step = 0; step < metres * 4; ++step) {
    scene.path.emplace_back(scene.path.back() +
                            kStep * facing(1.2F * std::sin(0.5F * kStep * static_cast<float>(step))));
  }
  return scene;
}

float mean_over_frames(const Take& take, const std::function<float(int)>& figure) {
  float sum = 0;
  for (int frame = 0; frame < take.frames(); ++frame) sum += figure(frame);
  return sum / static_cast<float>(take.frames());
}

float mean_miss(const Take& take) {
  const std::vector<float> misses = key_misses(take);
  return Eigen::VectorXf::Map(misses.data(), std::ssize(misses)).mean();
}

float path_error(const Take& take) {
  float along = 0;
  return mean_over_frames(take, [&](int frame) {
    const Vec2 place = on_floor(take.motion.poses[frame].root);
    along = progress_on_route(take.scene.path, place, along - 1, along + 1);
    return (along_route(take.scene.path, along) - place).norm();
  });
}

float deepest_joint(const Take& take) {
  float deepest = 0;
  const std::vector<PlacedProp> props = props_at(take, 0);
  for (const Pose& pose : take.motion.poses) {
    for (const Vec3& at : forward_kinematics(pose).positions) deepest = std::max(deepest, -signed_distance(props, at));
  }
  return deepest;
}

class RefineBench {
 public:
  explicit RefineBench(int trials) : trials_(trials) {}

  /// "Sampled" figures are of the sampler's own plan: not bent, not simulated.
  void print_row(std::string_view name, Parameters parameters) {
    Eigen::Array<float, 5, 1> sums = Eigen::Array<float, 5, 1>::Zero();
    for (int trial = 0; trial < trials_; ++trial) {
      Random random(trial);
      parameters.set("planner.seed", trial);
      const Scene keyed = keyed_walk(random);
      sums[0] += 1e3F * mean_miss(sampled(keyed, parameters));
      sums[1] += 1e3F * deepest_joint(sampled(grazing_walk(random), parameters));
      const Take take = timed(keyed, parameters);
      sums[2] += 1e3F * mean_miss(take);
      sums[3] += 1e3F * mean_over_frames(take, [&](int frame) { return take.facts[frame].tracking_error; });
      sums[4] += seconds_;
    }
    sums /= static_cast<float>(trials_);
    fmt::print("| {} | {:.0f} | {:.0f} | {:.0f} | {:.0f} | {:.0f} | {:.1f} |\n", name, sums[0], sums[1],
               1e3F * path_error(sampled(path_walk(20), parameters)), sums[2], sums[3], sums[4]);
    (void)std::fflush(stdout);
  }

  /// Athletic actions, unaided, each with a key a little way from where its draft has the head.
  void print_athletic(bool projected) {
    constexpr std::array kPrompts = {"jump forward",         "roundhouse kick",   "do a squat",      "lunge",
                                     "jump and turn around", "dodge to the left", "stumble forward", "jumping jacks"};
    Parameters parameters;
    parameters.set("tracker.assist", 0);
    parameters.set("refine.physics_projection", projected ? 1 : 0);
    float error = 0;
    float miss = 0;
    int falls = 0;
    for (const char* prompt : kPrompts) {
      Scene scene = walk_of(4);
      scene.script[0].deed = deeds::Act{prompt};
      const Pose drafted = perform(models_, scene, parameters, {}).motion.poses[2 * static_cast<int>(kTakeFps)];
      scene.keys = {{2, kHead, forward_kinematics(drafted).positions[kHead] + Vec3(0.1F, 0, 0.1F)}};
      const Take take = timed(scene, parameters);
      error += mean_over_frames(take, [&](int frame) { return take.facts[frame].tracking_error; }) / kPrompts.size();
      miss += mean_miss(take) / kPrompts.size();
      falls += count_falls(take);
    }
    fmt::print("{} athletic actions, projection {}: {:.0f} mm off the plan, keys missed by {:.0f} mm, {} falls\n",
               kPrompts.size(), projected ? "on" : "off", 1e3F * error, 1e3F * miss, falls);
  }

  void print_path(int metres) {
    const Take take = timed(path_walk(metres), {});
    fmt::print("A path of {} m: followed within {:.0f} mm; {:.0f} s refined in {:.1f} s\n", metres,
               1e3F * path_error(take), take.motion.seconds(), seconds_);
  }

 private:
  [[nodiscard]] Take sampled(const Scene& scene, Parameters parameters) const {
    parameters.set("refine.retakes", 0);
    parameters.set("refine.attempts", 1);
    return refine(models_, scene, parameters, {{}, 0, false, {}}, {});
  }

  Take timed(const Scene& scene, const Parameters& parameters) {
    const std::clock_t began = std::clock();
    Take take = refine(models_, scene, parameters, {}, {});
    seconds_ = static_cast<float>(std::clock() - began) / CLOCKS_PER_SEC;
    return take;
  }

  std::shared_ptr<const Models> models_ = load_models(assets_folder());
  int trials_;
  float seconds_ = 0;
};

void measure_refinement(std::span<char*> arguments) {
  RefineBench bench(arguments.empty() ? 4 : std::max(1, std::stoi(arguments[0])));
  fmt::print(
      "| Setting | Sampled: key miss, mm | in a pillar, mm | off a path, mm | Simulated: key miss, mm "
      "| off the plan, mm | Time for 6 s, s |\n");
  Parameters usual;
  if (arguments.size() > 1) {
    for (const char* assignment : arguments.subspan(1)) usual.assign(assignment);
    return bench.print_row("as given", usual);
  }
  usual.set("refine.physics_projection", 1);
  bench.print_row("all on", usual);
  for (const char* key : {"refine.noise_optimisation", "refine.reward_guidance", "refine.physics_projection",
                          "refine.bidirectional_root", "refine.overlap", "refine.retakes"}) {
    Parameters changed = usual;
    changed.set(key, 0);
    bench.print_row(fmt::format("`{}=0`", key), changed);
  }
  for (const bool projected : {false, true}) bench.print_athletic(projected);
  bench.print_path(20);
  bench.print_path(59);
}

}  // namespace
}  // namespace understudy

int main(int count, char** arguments) { understudy::measure_refinement({arguments + 1, arguments + count}); }
