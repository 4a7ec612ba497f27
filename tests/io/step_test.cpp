#include "core/scene/flat_step.h"
#include "core/scenefile/scene_file.h"
#include "core/take/project.h"
#include "tests/io/scratch.h"
#include "tests/made_take.h"

namespace understudy {
namespace {

/// One of each kind, with all of its fields, and how a scene file spells it.
std::vector<std::pair<Step, std::string>> every_kind_of_step() {
  using namespace deeds;
  const Vec3 point(1, 0.5F, 2);
  const std::string to = R"("to": [1, 0.5, 2])";
  return {{Step(deeds::Act{"bow"}), R"("act", "prompt": "bow")"},
          {Step(Go{Vec3(1, 0, 2), 0.F, {{3, 4}}, "sofa", Go::Relation::Between, "bag"}, "sneak"),
           R"("go", "to": [1, 2], "heading": 0, "path": [[3, 4]], "prop": "sofa", "relation": "between", "other": "bag",
          "prompt": "sneak")"},
          {Step(Reach{point, kHead}), R"("reach", "with": "head", )" + to},
          {Step(Strike{"bag", point, kLeftFoot}), R"("strike", "prop": "bag", "with": "left_foot", )" + to},
          {Step(Sit{"sofa"}), R"("sit", "prop": "sofa")"},
          {Step(Lie{"sofa"}), R"("lie", "prop": "sofa")"},
          {Step(GetUp{}), R"("get_up")"},
          {Step(Carry{"box", point}), R"("carry", "prop": "box", )" + to},
          {Step(Look{{"bag", point}}), R"("look", "prop": "bag", )" + to},
          {Step(Face{{"bag", point}}), R"("face", "prop": "bag", )" + to},
          {Step(Point{{"bag", point}, kLeftWrist}), R"("point", "prop": "bag", "with": "left_wrist", )" + to},
          {Step(PickUp{"box"}), R"("pick_up", "prop": "box")"},
          {Step(PutDown{"box", {"sofa", point}}), R"("put_down", "prop": "box", "other": "sofa", )" + to},
          {Step(deeds::Push{"box", {"sofa", point}}), R"("push", "prop": "box", "other": "sofa", )" + to},
          {Step(Kick{"box", {"bag", point}, kLeftFoot}),
           R"("kick", "prop": "box", "other": "bag", "with": "left_foot", )" + to},
          {Step(Throw{"box", {"bag", point}}), R"("throw", "prop": "box", "other": "bag", )" + to},
          {Step(StepOn{"sofa"}), R"("step_on", "prop": "sofa")"},
          {Step(StepOff{"sofa"}), R"("step_off", "prop": "sofa")"},
          {Step(StepOver{"box"}), R"("step_over", "prop": "box")"},
          {Step(Open{"door"}), R"("open", "prop": "door")"},
          {Step(Shut{"door"}), R"("shut", "prop": "door")"},
          {Step(Knock{"door"}), R"("knock", "prop": "door")"},
          {Step(GoThrough{"door"}), R"("go_through", "prop": "door")"},
          {Step(Use{"cup", "drink"}), R"("use", "prop": "cup", "prompt": "drink")"},
          {Step(Drop{"cup"}), R"("drop", "prop": "cup")"},
          {Step(Follow{"Ben"}), R"("follow", "actor": "Ben")"},
          {Step(Give{"cup", "Ben"}), R"("give", "prop": "cup", "actor": "Ben")"},
          {Step(ShakeHands{"Ben"}), R"("shake_hands", "actor": "Ben")"},
          {Step(HighFive{"Ben"}), R"("high_five", "actor": "Ben")"},
          {Step(HelpUp{"Ben"}), R"("help_up", "actor": "Ben")"},
          {Step(Shove{"Ben"}), R"("shove", "actor": "Ben")"},
          {Step(Punch{"Ben", kLeftWrist}), R"("punch", "actor": "Ben", "with": "left_wrist")"},
          {Step(Dance{"Ben"}), R"("dance", "actor": "Ben")"},
          {Step(Join{"Ben"}), R"("join", "actor": "Ben")"}};
}

std::vector<Step> script_through_take(const std::vector<Step>& script) {
  Project project{{made::furnished_take(1)}, 0, {}, {}};
  project.takes[0].scene.script = script;
  const Scratch scratch;
  save_project(project, scratch / "a.take");
  return load_project(scratch / "a.take").takes.at(0).scene.script;
}

TEST(Steps, EveryKindSurvivesASceneFileAndATake) {
  std::vector<Step> script;
  std::string entries;
  for (auto& [step, entry] : every_kind_of_step()) {
    EXPECT_EQ(step.verb(), static_cast<Verb>(script.size())) << entry;
    step.seconds = 2;
    script.push_back(step);
    entries += (entries.empty() ? "" : ", ") + (R"({"seconds": 2, "do": )" + entry + "}");
  }
  ASSERT_EQ(script.size(), std::variant_size_v<Deed>);
  const std::string rest = R"(]}, {"name": "Ben", "script": [{"do": "shove", "actor": "Anna"}]}],
    "props": [{"type": "sofa", "position": [0, 0, 4]}, {"type": "bag", "position": [3, 0, 4]},
              {"type": "box", "position": [5, 0, 4]}, {"type": "door", "position": [7, 0, 4]},
              {"name": "cup", "type": "item", "position": [9, 0, 4]}]})";
  const Scene scene = parse_scene(R"({"actors": [{"name": "Anna", "script": [)" + entries + rest, "a.json");
  EXPECT_EQ(scene.script, script);
  const Scratch scratch;
  write_scene(scene, scratch / "a.json");
  EXPECT_EQ(read_scene(scratch / "a.json").script, script);
  EXPECT_EQ(script_through_take(script), script);
}

TEST(Steps, ATakeKeepsFieldsThatAKindHasNoUseFor) {
  FlatStep flat{{}, {"sofa", Vec3(1, 2, 3), 0.5F, kHead, "past", "bag", {{4, 5}}}, Verb::Act, "sneak"};
  for (int verb = 0; verb <= static_cast<int>(kLastVerb); ++verb) {
    flat.verb = static_cast<Verb>(verb);
    EXPECT_EQ(to_flat(script_through_take({to_step(flat)}).at(0)), flat) << verb_name(flat.verb);
  }
}

}  // namespace
}  // namespace understudy
