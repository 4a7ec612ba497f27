// What a user waits for, in processor time: the first frame, the plan after a new sentence, and the whole loop.
// It uses only the library's documented names, so it also builds against earlier releases.

#include <algorithm>
#include <bit>
#include <cstdio>
#include <ctime>

#include "core/base/assets.h"
#include "core/director/stage.h"

namespace understudy {
namespace {

double processor_ms() { return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Shows whether a change has left the motion as it was.
std::uint32_t fingerprint(std::uint32_t so_far, const Moment& moment) {
  return 31 * so_far + std::bit_cast<std::uint32_t>(moment.pose.root.sum());
}

void time_responses() {
  constexpr int kFramesEach = 120;
  constexpr int kSeeds = 12;  // What foresight costs depends on the performance.
  const double began = processor_ms();
  const auto models = load_models(assets_folder());
  std::vector<double> waits;
  double acting = 0;
  double walking = 0;
  int frames = 0;
  std::uint32_t print = 0;
  for (int seed = 0; seed < kSeeds; ++seed) {
    Parameters parameters;
    parameters.set("planner.seed", seed);
    Stage stage(models, Scene{}, parameters);
    stage.step();
    stage.step();
    if (seed == 0) std::printf("Start to the first simulated frame: %.0f ms\n", processor_ms() - began);

    for (const char* sentence : {"wave", "walk forward", "clap your hands", "stroll along like a weary giant", "jump",
                                 "kick with the left foot", "dance", "look around nervously", "jog slowly",
                                 "take a deep bow", "sneak", "stand still"}) {
      const int plans = stage.status().plans;
      const double entered = processor_ms();
      stage.say(sentence);
      while (stage.status().plans == plans) stage.step();
      const double planned = processor_ms();
      waits.push_back(planned - entered);
      for (int frame = 0; frame < kFramesEach; ++frame) print = fingerprint(print, stage.step());
      acting += processor_ms() - planned;
    }

    const double set_out = processor_ms();
    for (const Vec2& goal : {Vec2(6, 6), Vec2(-6, 6), Vec2(0, 0)}) {
      stage.go_to(goal);
      for (; stage.busy(); ++frames) print = fingerprint(print, stage.step());
    }
    walking += processor_ms() - set_out;
  }
  std::ranges::sort(waits);
  std::printf("A sentence to its first plan: median %.1f ms, worst %.1f ms of %zu\n", waits[waits.size() / 2],
              waits.back(), waits.size());
  std::printf("Acting: %.0f x real time\n", 1e3 * kFramesEach * static_cast<double>(waits.size()) / kTakeFps / acting);
  std::printf("Walking to marks: %.0f x real time\n", 1e3 * static_cast<double>(frames) / kTakeFps / walking);
  std::printf("Fingerprint of the motion: %08x\n", print);
}

}  // namespace
}  // namespace understudy

int main() {
  try {
    understudy::time_responses();
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
