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
  const double began = processor_ms();
  Stage stage(load_models(assets_folder()), Scene{}, Parameters{});
  stage.step();
  stage.step();
  std::printf("Start to the first simulated frame: %.0f ms\n", processor_ms() - began);

  std::vector<double> waits;
  double running = 0;
  std::uint32_t print = 0;
  for (const char* sentence :
       {"wave", "walk forward", "clap your hands", "stroll along like a weary giant", "jump", "kick with the left foot",
        "dance", "look around nervously", "jog slowly", "take a deep bow", "sneak", "stand still"}) {
    const int plans = stage.status().plans;
    const double entered = processor_ms();
    stage.say(sentence);
    while (stage.status().plans == plans) stage.step();
    const double planned = processor_ms();
    waits.push_back(planned - entered);
    for (int frame = 0; frame < kFramesEach; ++frame) print = fingerprint(print, stage.step());
    running += processor_ms() - planned;
  }
  std::ranges::sort(waits);
  std::printf("A sentence to its first plan: median %.1f ms, worst %.1f ms of %zu\n", waits[waits.size() / 2],
              waits.back(), waits.size());
  std::printf("Acting: %.0f x real time\n", 1e3 * kFramesEach * static_cast<double>(waits.size()) / kTakeFps / running);

  int frames = 0;
  const double set_out = processor_ms();
  for (const Vec2& goal : {Vec2(6, 6), Vec2(-6, 6), Vec2(0, 0)}) {
    stage.go_to(goal);
    for (; stage.busy(); ++frames) print = fingerprint(print, stage.step());
  }
  std::printf("Walking to marks: %.0f x real time\n",
              1e3 * static_cast<double>(frames) / kTakeFps / (processor_ms() - set_out));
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
