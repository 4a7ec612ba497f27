// What it costs to read a prompt and to make a plan, in processor time on one thread.

#include "core/planner/planner.h"

#include <spdlog/fmt/fmt.h>

#include <algorithm>
#include <ctime>

#include "core/base/assets.h"
#include "core/nn/product.h"

namespace understudy {
namespace {

void print_median(std::string_view what, const std::function<void()>& job) {
  constexpr int kRuns = 31;
  std::vector<double> times;
  for (int run = 0; run < kRuns; ++run) {
    const std::clock_t began = std::clock();
    job();
    times.push_back(1e3 * static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC);
  }
  std::ranges::sort(times);
  fmt::print("{:<44}{:6.1f} ms\n", what, times[kRuns / 2]);
}

void measure_planner() {
  const Planner planner(assets_folder());
  fmt::print("Planner, in {}\n", has_int8_products() ? "int8" : "f32");
  PlanRequest request;
  request.prefix.poses = {standing_pose()};
  request.targets = {{kPelvis, kPlanSeconds, Vec3(0.3F, 0, 1.5F), true, 0.2F}};
  print_median("reading a prompt of eight words",
               [&] { request.prompt = planner.encode("walk forward and wave with the left hand"); });
  print_median("a plan", [&] { (void)planner.plan(request); });
  Prop table = default_prop(PropType::Block);
  table.position = {0.9F, 0, 1.2F};
  request.props = {{table, placement(table)}};
  print_median("a plan guided round furniture", [&] { (void)planner.plan(request); });
}

}  // namespace
}  // namespace understudy

int main() { understudy::measure_planner(); }
