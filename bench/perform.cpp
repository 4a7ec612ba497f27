// How fast the whole loop runs: on a bare floor, in crowded rooms, and left to itself in two example scenes.

#include "core/director/perform.h"

#include <fmt/format.h>
#include <malloc.h>

#include <chrono>

#include "core/base/assets.h"
#include "core/base/random.h"
#include "core/scene/navigation.h"
#include "core/scenefile/scene_file.h"

namespace understudy {
namespace {

double seconds_since(std::chrono::steady_clock::time_point began) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

/// Rows of props of every kind, three metres apart, and a walk there and back between them.
Scene crowded_room(int props) {
  constexpr std::array kTypes = {PropType::Box, PropType::Block, PropType::Bag, PropType::Sofa, PropType::Bed};
  const int across = static_cast<int>(std::ceil(std::sqrt(props)));
  const int middle = across / 2;
  Scene scene;
  for (int i = 0; i < props; ++i) {
    Prop& prop = scene.props.emplace_back(default_prop(kTypes[i % kTypes.size()]));
    prop.name += std::to_string(i);
    const Eigen::Vector2i cell(i % across - middle, i / across - middle);
    prop.position = at_height(3 * cell.cast<float>() + Vec2(1.5F, 1.5F), 0);
  }
  for (const Vec3& goal : {Vec3(6, 0, 6), Vec3(0, 0, 0)}) scene.script.emplace_back(deeds::Go{.to = goal});
  return scene;
}

void time_rooms(const std::shared_ptr<const Models>& models) {
  for (const int props : {0, 50, 500}) {
    const auto began = std::chrono::steady_clock::now();
    const Take take = perform(models, crowded_room(props), {}, {});
    const double took = seconds_since(began);
    fmt::print("{:3} props: {:.1f} x real time, {:.2f} ms a frame\n", props, take.motion.seconds() / took,
               1000 * took / take.frames());
  }
}

void time_routes() {
  constexpr int kRoutes = 50;
  std::vector<PlacedProp> room;
  for (const Prop& prop : crowded_room(500).props) room.push_back({prop, placement(prop)});
  const std::vector<Footprint> obstacles = obstacles_among(room);
  Random random(1);
  std::vector<double> times;
  for (int route = 0; route < kRoutes; ++route) {
    // From one side of the room to the other, between the props.
    const auto along = [&random] { return 3.F * static_cast<float>(random.below(21) - 10); };
    const Vec2 from(-30, along());
    const Vec2 to(30, along());
    const auto began = std::chrono::steady_clock::now();
    if (!find_route(obstacles, from, to)) throw std::logic_error("no route was found");
    times.push_back(1000 * seconds_since(began));
  }
  std::ranges::sort(times);
  fmt::print("a route across 500 props: {:.1f} ms at the median, {:.1f} at worst\n", times[kRoutes / 2], times.back());
}

double heap_megabytes() {
  const struct mallinfo2 heap = mallinfo2();
  return 1e-6 * static_cast<double>(heap.uordblks + heap.hblkhd);
}

void autoplay(const std::shared_ptr<const Models>& models, const std::string& scene, int minutes) {
  Stage stage(models, read_scene(assets_folder() / "scenes" / (scene + ".json")), {});
  stage.set_autoplay(true);
  Take take;
  for (int minute = 1; minute <= minutes; ++minute) {
    while (take.motion.seconds() < 60. * minute) append(take, stage.step());
    if (minute != 1 && minute % 10 != 0) continue;
    take = Take(take);  // A copy has no spare room, so it weighs what a second copy does.
    const double all = heap_megabytes();
    const auto copy = std::make_unique<Take>(take);
    const double kept = heap_megabytes() - all;
    fmt::print("after {:2} minutes: {:.1f} MB for {} frames of take, and {:.1f} MB besides\n", minute, kept,
               copy->frames(), all - kept);
  }
  int longest = 0;
  for (const Segment& segment : take.segments) {
    longest = std::max(longest, segment.last - segment.first);
    if (!segment.reason.empty()) fmt::print("  {}: {}\n", describe(segment.step), segment.reason);
  }
  fmt::print("{} minutes of autoplay in {}: {} tasks, {} failed, {} falls; the longest took {:.0f} s\n", minutes, scene,
             take.segments.size(), std::ranges::count(take.segments, Segment::Outcome::Failed, &Segment::outcome),
             count_falls(take), static_cast<float>(longest) / kTakeFps);
}

}  // namespace
}  // namespace understudy

int main() {
  try {
    const auto models = understudy::load_models(understudy::assets_folder());
    understudy::time_rooms(models);
    understudy::time_routes();
    for (const char* scene : {"loft", "living_room"}) understudy::autoplay(models, scene, 30);
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
