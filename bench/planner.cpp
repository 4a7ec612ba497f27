// What it costs to read a prompt and to make a plan on one thread, beside the most that the core can multiply.

#include "core/planner/planner.h"

#include <spdlog/fmt/fmt.h>

#include <algorithm>
#include <chrono>

#include "core/base/assets.h"
#include "core/nn/processor.h"
#include "core/nn/weights.h"

namespace understudy {
namespace {

/// Sorted.
std::vector<double> milliseconds_of(const std::function<void()>& job) {
  constexpr int kRuns = 101;
  std::vector<double> times;
  for (int run = 0; run < kRuns; ++run) {
    const auto began = std::chrono::steady_clock::now();
    job();
    times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count());
  }
  std::ranges::sort(times);
  return times;
}

double print_median(std::string_view what, const std::function<void()>& job) {
  const std::vector<double> times = milliseconds_of(job);
  fmt::print("{:<44}{:6.2f} ms\n", what, times[times.size() / 2]);
  return times[times.size() / 2];
}

/// Billions of operations a second, at best, when everything is in the first cache and nothing is done but products.
double peak_rate(Precision precision) {
  constexpr int kRows = 18;
  constexpr int kRepeats = 200;
  constexpr int kPanelBytes = 16384;
  const ProductKernels& kernels = chosen_instructions().products;
  const bool bytes = precision == Precision::Fast && kernels.bytes != nullptr;
  alignas(64) static std::array<float, kPanelBytes> zeros{};
  alignas(64) static std::array<float, kPanelBytes> out{};
  const ProductJob job{kRows, kPanelBytes / kernels.panel / (bytes ? 2 : 8), kernels.panel, zeros.data(), out.data()};
  const ByteRows rows{reinterpret_cast<std::uint8_t*>(zeros.data()), zeros.data(), zeros.data()};
  const auto multiply = [&] {
    for (int repeat = 0; repeat < kRepeats; ++repeat) {
      if (bytes) kernels.bytes(job, rows, reinterpret_cast<std::int8_t*>(zeros.data()), zeros.data(), zeros.data());
      if (!bytes) kernels.floats(job, zeros.data(), zeros.data());
    }
  };
  return 2e-6 * kRepeats * job.rows * job.inputs * job.outputs / milliseconds_of(multiply).front();
}

/// Billions of operations in the transformer's products in one step: nine tokens, with and without the prompt.
double step_operations() {
  const Weights weights = Weights::load(assets_folder() / "planner.weights");
  double count = 0;
  for (int block = 0; weights.has(fmt::format("blocks.{}.qkv.weight", block)); ++block) {
    for (const char* layer : {"qkv", "mix", "up", "down"}) {
      const std::vector<int>& shape = weights.shape(fmt::format("blocks.{}.{}.weight", block, layer));
      count += 2e-9 * 18 * shape[0] * shape[1];
    }
  }
  return count;
}

void measure_planner() {
  const Planner planner(assets_folder());
  fmt::print("Planner, with the {} kernels\n", chosen_instructions().name);
  PlanRequest request;
  request.prefix.poses = {standing_pose()};
  request.targets = {{kPelvis, kPlanSeconds, Vec3(0.3F, 0, 1.5F), true, 0.2F}};
  print_median("reading a prompt of eight words",
               [&] { request.prompt = planner.encode("walk forward and wave with the left hand"); });
  for (const auto& [name, precision] : {std::pair("f32", Precision::Full), std::pair("int8", Precision::Fast)}) {
    request.precision = precision;
    const double taken = print_median(fmt::format("a whole plan in {}", name), [&] { (void)planner.plan(request); });
    fmt::print("  {:.0f} billion operations a second, of a peak of {:.0f}\n",
               1e3 * request.steps * step_operations() / taken, peak_rate(precision));
  }
  Prop table = default_prop(PropType::Block);
  table.position = {0.9F, 0, 1.2F};
  request.props = {{table, placement(table)}};
  print_median("a plan guided round furniture", [&] { (void)planner.plan(request); });
}

}  // namespace
}  // namespace understudy

int main() { understudy::measure_planner(); }
