#include "core/tasks/task_reader.h"

#include <gtest/gtest.h>

#include "core/base/error.h"
#include "tests/director/rooms.h"

namespace understudy {
namespace {

/// The labels of the steps that some clauses become; "acted" for a clause that is no task.
std::string tasks_in(const std::vector<std::string>& clauses) {
  const auto room =
      placed({prop_at(PropType::Table, "table", {2, 0, 0}), prop_at(PropType::Box, "crate", {2, 0.74F, 0}),
              prop_at(PropType::Sofa, "sofa", {-3, 0, 0}), prop_at(PropType::Chair, "stool", {-3, 0, 3}),
              prop_at(PropType::Ball, "ball", {0, 0, 2}), prop_at(PropType::Bag, "bag", {0, 0, 5}),
              prop_at(PropType::Box, "chest", {4, 0, 4}, Vec3::Ones()), prop_at(PropType::Stairs, "stairs", {5, 0, -4}),
              prop_at(PropType::Block, "kerb", {0, 0, -3}, Vec3(3, 0.2F, 1))});
  TaskReader reader(room, Vec2::Zero());
  std::string labels;
  for (const std::string& clause : clauses) {
    const auto steps = reader.read(clause);
    if (!steps) labels += "[acted]";
    for (const Step& step : steps.value_or(std::vector<Step>())) {
      labels += "[" + describe(step) + (step.upper.empty() ? "" : " + " + step.upper) +
                (step.look_at.empty() ? "" : " + eyes on " + step.look_at) + "]";
    }
  }
  reader.finish();
  return labels;
}

TEST(TaskReader, KnowsEachTaskInSeveralWordings) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> tasks = {
      {"[look at crate]",
       {"stare at the crate on the table", "she glances at the crate", "turn your head to the crate"}},
      {"[face sofa]", {"face the couch", "turn toward the sofa"}},
      {"[point at bag with left wrist]", {"point to the bag with your left hand"}},
      {"[go around table]", {"circle the table", "do a lap around the table", "walk in a circle round the table"}},
      {"[go behind sofa: sneak]", {"sneak behind the sofa"}},
      {"[go in front of sofa]", {"stand in front of the sofa"}},
      {"[sit on stool]", {"take a seat on the chair"}},
      {"[pick up crate]", {"grab the crate", "take the crate off the table", "hold the crate in your arms"}},
      {"[push chest to sofa]",
       {"shove the chest over to the sofa", "move the chest next to the couch", "get the chest to the sofa"}},
      {"[kick ball at bag]", {"boot the ball towards the bag", "give the ball a kick at the bag"}},
      {"[throw ball at bag]", {"toss the ball to the bag", "hit the bag with the ball"}},
      {"[step on kerb]", {"get up on the kerb", "climb onto the kerb", "stand on top of the kerb"}},
      {"[step over kerb]", {"cross the kerb", "walk over the kerb"}},
      {"[step on stairs]", {"go up the steps", "go upstairs"}},
      {"[step off stairs]", {"walk down the stairs"}},
      {"[acted]", {"take three steps", "look around", "raise your arms", "walk in a circle", "drop to the floor"}}};
  for (const auto& [label, wordings] : tasks) {
    for (const std::string& wording : wordings) EXPECT_EQ(tasks_in({wording}), label) << wording;
  }
}

TEST(TaskReader, RemembersWhatIsHeldAndWhatBetweenWaitsFor) {
  EXPECT_EQ(tasks_in({"lift the crate", "go to the sofa", "put it down"}),
            "[pick up crate][go to sofa][put down crate]");
  EXPECT_EQ(tasks_in({"walk between the sofa", "the table"}), "[go between sofa and table]");
  EXPECT_THROW((void)tasks_in({"walk between the sofa"}), InputError);
}

TEST(TaskReader, DoesTwoThingsAtOnce) {
  EXPECT_EQ(tasks_in({"walk to the sofa while waving"}), "[go to sofa + waving]");
  EXPECT_EQ(tasks_in({"watch the ball while walking to the sofa"}), "[go to sofa + eyes on ball]");
  EXPECT_EQ(tasks_in({"clap while sitting on the sofa"}), "[sit on sofa][clap]");
  EXPECT_EQ(tasks_in({"walk to the sofa carrying the crate"}), "[pick up crate][go to sofa]");
}

}  // namespace
}  // namespace understudy
