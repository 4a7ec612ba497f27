#include <gtest/gtest.h>

#include "ui/session/history.h"
#include "ui/session/stage_thread.h"
#include "ui/view/quality_governor.h"

namespace understudy {
namespace {

TEST(QualityGovernor, SettlesOnTheFinestThatKeepsUp) {
  const auto settled = [](std::array<double, 4> seconds) {
    QualityGovernor governor(Quality::Medium);
    std::array<int, 4> frames{};
    for (int frame = 0; frame < 3000; ++frame) {
      const auto level = static_cast<std::size_t>(governor.quality());
      ++frames[level];
      governor.measure(frame % 50 == 0 ? 0.2 : seconds[level]);  // Lone hitches must not count.
    }
    return frames;
  };
  EXPECT_GT(settled({0.001, 0.001, 0.002, 0.004})[3], 2900);
  EXPECT_GT(settled({0.003, 0.005, 0.007, 0.040})[2], 2900);
  EXPECT_GT(settled({0.012, 0.020, 0.035, 0.100})[1], 2900);
  EXPECT_GT(settled({0.020, 0.040, 0.070, 0.200})[0], 2900);
}

TEST(History, ForgetsTheOldestEditsWhenTheyHoldHoursOfMotion) {
  History history;
  for (int i = 0; i < 10; ++i) history.add({.label = std::to_string(i), .exchange = {}, .frames = 108000});
  EXPECT_EQ(history.undo_label(), "9");
  int kept = 0;
  while (history.step_back() != nullptr) ++kept;
  EXPECT_EQ(kept, 3);
  history.add({.label = "new", .exchange = {}});
  EXPECT_EQ(history.step_forward(), nullptr);
}

TEST(StageThread, AStageThatThrowsBecomesANotice) {
  StageThread stage;
  stage.start([]() -> std::unique_ptr<Stage> { throw std::runtime_error("out of order"); });
  while (!stage.failed()) std::this_thread::yield();
  EXPECT_NE(stage.take_notices().at(0).find("out of order"), std::string::npos);
  EXPECT_FALSE(stage.take_frame());
}

}  // namespace
}  // namespace understudy
