// What a long take costs to record, scrub, save and export.

#include <spdlog/fmt/fmt.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>

#include "core/base/random.h"
#include "core/export/export.h"
#include "core/take/project.h"

namespace understudy {
namespace {

constexpr int kProps = 10;

/// Every joint and every prop moves in every frame, which is the most that a take can hold.
Take restless_take(int seconds) {
  Moment moment;
  for (int i = 0; i < kProps; ++i) {
    moment.props.push_back({default_prop(PropType::Box), {}});
    moment.props.back().prop.name += std::to_string(i);
  }
  Take take;
  for (int frame = 0; frame <= seconds * static_cast<int>(kTakeFps); ++frame) {
    const float time = static_cast<float>(frame) / kTakeFps;
    const auto wander = [time](float phase) {
      return Vec3(std::sin(time + phase), std::sin(2 * time), std::cos(time));
    };
    moment.pose.root = wander(0);
    for (int joint = 0; joint < kJointCount; ++joint)
      moment.pose.rotations[joint] = from_rotation_vector(wander(joint));
    for (int i = 0; i < kProps; ++i) moment.props[i].transform = {wander(i), yaw(time)};
    append(take, moment);
  }
  return take;
}

/// The processor's time, so that other programs and the disk do not count.
template <typename Job>
double seconds_for(const Job& job) {
  const std::clock_t start = std::clock();
  job();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

long peak_megabytes() {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss / 1024;
}

void measure_one_hour(const std::filesystem::path& folder) {
  Project project;
  const Take& take = project.takes.emplace_back(restless_take(3600));
  const Performer performer = default_performer();
  Random random(0);
  double slowest = 0;
  for (int seek = 0; seek < 10000; ++seek) {
    const int frame = random.below(take.frames());
    slowest = std::max(slowest, seconds_for([&] {
                         (void)performer.pose(take.motion.poses[frame]);
                         (void)props_at(take, frame);
                       }));
  }
  fmt::print("One hour with {} moving props\n  slowest of 10000 seeks  {:.3f} ms\n", kProps, 1000 * slowest);
  fmt::print("  peak memory             {} MB\n", peak_megabytes());
  const std::filesystem::path path = folder / "hour.take";
  fmt::print("  saving                  {:.2f} s\n", seconds_for([&] { save_project(project, path); }));
  fmt::print("  peak memory by then     {} MB\n", peak_megabytes());
  fmt::print("  opening                 {:.2f} s\n", seconds_for([&] { (void)load_project(path); }));
  fmt::print("  file                    {} MB\n", std::filesystem::file_size(path) >> 20U);
}

void measure_exports(const std::filesystem::path& folder) {
  const Take minute = restless_take(60);
  const Take ten_minutes = restless_take(600);
  fmt::print("Export, median of 3   1 minute  10 minutes\n");
  for (const std::string ending : {".bvh", ".glb", ".fbx", ".npz", ".take"}) {
    const auto median = [&](const Take& take) {
      std::array<double, 3> times{};
      for (double& time : times) time = seconds_for([&] { export_take(take, Cast(), folder / ("take" + ending)); });
      std::ranges::sort(times);
      return 1000 * times[1];
    };
    fmt::print("  {:<18}{:7.1f} ms  {:7.1f} ms\n", ending, median(minute), median(ten_minutes));
  }
}

}  // namespace
}  // namespace understudy

int main() {
  const auto folder = std::filesystem::temp_directory_path() / fmt::format("understudy-bench-{}", ::getpid());
  std::filesystem::create_directory(folder);
  fmt::print("Making the body, once a run: {:.2f} s\n",
             understudy::seconds_for([] { (void)understudy::default_character(); }));
  understudy::measure_one_hour(folder);
  understudy::measure_exports(folder);
  std::filesystem::remove_all(folder);
}
