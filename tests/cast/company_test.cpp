#include "core/refine/redo.h"
#include "core/scene/cast.h"
#include "core/scene/flat_step.h"
#include "core/take/project.h"
#include "tests/cast/two_actors.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

float seconds_within(const Take& take, float metres) {
  return seconds_when(take, [&](int frame) {
    return on_floor(take.motion.poses[frame].root - take.others[0].motion.poses[frame].root).norm() < metres;
  });
}

bool is_kept(const Motion& before, const Motion& after, int frames) {
  return std::equal(before.poses.begin(), before.poses.begin() + frames, after.poses.begin(),
                    [](const Pose& one, const Pose& other) { return one.root == other.root; });
}

Redo::Result with_annas_range(const Take& take, int first, int last, const RangeChange& change) {
  std::vector<std::string> notices;
  return Redo{cast_models()}.run(take, cut_for_range(take, first, last, change, notices));
}

TEST(Company, TwoWhoMeetHeadOnPassEachOther) {
  expect_played(two_actors(R"({"do": "go", "to": [0, 4]})", R"({"do": "go", "to": [0, -1.5]})"), [](const Take& take) {
    return seconds_within(take, 0.5F) == 0 && take.motion.poses.back().root.z() > 3.7F &&
           take.others[0].motion.poses.back().root.z() < -1.2F;
  });
}

TEST(Company, OneStepsAsideForTheOtherAtAGap) {
  const std::string walls = R"({"name": "left", "type": "wall", "position": [4.45, 0, 1.2], "size": [8, 2, 0.2]},
                               {"name": "right", "type": "wall", "position": [-4.45, 0, 1.2], "size": [8, 2, 0.2]})";
  expect_played(two_actors(R"({"do": "go", "to": [0, 4]})", R"({"do": "go", "to": [0, -2]})", walls),
                [](const Take& take) { return seconds_within(take, 0.4F) == 0 && take.motion.seconds() < 13; });
}

TEST(Company, OneWithNothingToDoStepsOutOfAGapAndOutOfTheSweepOfADoor) {
  const auto walls_at = [](const std::string& z) {
    return R"({"name": "left", "type": "wall", "size": [8, 2, 0.12], "position": [4.47, 0, )" + z + R"(]},
              {"name": "right", "type": "wall", "size": [8, 2, 0.12], "position": [-4.47, 0, )" +
           z + "]}";
  };
  const auto passes = [](const Take& take) {
    return seconds_within(take, 0.4F) == 0 && take.motion.poses.back().root.z() > 2.6F;
  };
  expect_played(two_actors(R"({"do": "go", "to": [0, 6]})", "", walls_at("2.5")), passes);
  expect_played(two_actors(R"({"do": "go_through", "prop": "door"})", "",
                           walls_at("1.9") + R"(, {"type": "door", "position": [0, 0, 1.9]})"),
                passes);
}

TEST(Company, EightCrossARingWithoutTouching) {
  constexpr int kCast = 8;
  std::vector<Role> roles;
  for (int i = 0; i < kCast; ++i) {
    const float bearing = 2 * kPi * static_cast<float>(i) / kCast;
    Role& role = roles.emplace_back(Role{{"actor " + std::to_string(i)}, {4 * facing(bearing), bearing + kPi}});
    role.script.resize(1);
    role.script[0].deed = deeds::Go{.to = at_height(-4 * facing(bearing + 0.3F), 0)};
  }
  Scene scene;
  set_roles(scene, roles);
  expect_played(scene, [](const Take& take) {
    const auto touch = [&take](int frame) {
      const auto place = [&](int actor) { return on_floor(motion_of(take, actor).poses[frame].root); };
      for (int one = 0; one < kCast; ++one) {
        for (int other = 0; other < one; ++other) {
          if ((place(one) - place(other)).norm() < 0.55F) return true;
        }
      }
      return false;
    };
    return seconds_when(take, touch) == 0 && take.motion.seconds() < 16;
  });
}

TEST(Company, TwoWhoEachGreetTheOtherDoSoOnce) {
  expect_played(two_actors(R"({"do": "high_five", "actor": "Ben"})", R"({"do": "high_five", "actor": "Anna"})"),
                [](const Take& take) { return take.segments.size() == 1 && take.others[0].segments.size() == 1; });
}

TEST(Company, TwoShareASofa) {
  const std::string sit = R"({"do": "sit", "prop": "sofa", "seconds": 4})";
  expect_played(two_actors(sit, sit, R"({"type": "sofa", "position": [2.5, 0, 1], "heading": -90})"),
                [](const Take& take) {
                  return seconds_within(take, 0.45F) == 0 && take.motion.poses.back().root.y() < 0.65F &&
                         take.others[0].motion.poses.back().root.y() < 0.65F;
                });
}

TEST(Company, OneFollowsTheOther) {
  expect_played(
      two_actors(R"({"do": "follow", "actor": "Ben"})", R"({"do": "go", "to": [4, 4]})"), [](const Take& take) {
        return seconds_within(take, 0.6F) == 0 && (on_floor(take.motion.poses.back().root) - Vec2(4, 4)).norm() < 1.7F;
      });
}

TEST(Company, AStepWaitsForItsCueAndTheSameSeedGivesTheSameBytes) {
  const Scene scene = two_actors(R"({"do": "act", "prompt": "wave", "seconds": 1, "after": "bowed"})",
                                 R"({"do": "act", "prompt": "bow", "seconds": 2, "cue": "bowed"})");
  const Take take = performed_unaided(scene);
  EXPECT_NEAR(take.segments.at(0).first, 2 * kTakeFps, 2);
  const std::string bytes = encode_project({{take}, 0, {}, {}});
  EXPECT_EQ(bytes, encode_project({{performed_unaided(scene)}, 0, {}, {}}));
  EXPECT_EQ(bytes.at(16), 2) << "a release that knows one actor must refuse it";
  const Take read = decode_project(bytes, "two.take").takes.at(0);
  EXPECT_EQ(read.scene, take.scene);
  EXPECT_TRUE(is_kept(take.others[0].motion, read.others.at(0).motion, take.frames()));
}

TEST(Company, OneIsRedoneWhileTheOtherKeepsItsMotion) {
  const Take take = performed_unaided(
      two_actors(R"({"do": "act", "prompt": "wave", "seconds": 3})", R"({"do": "go", "to": [3, 3]})"));
  const Redo::Result result = with_annas_range(take, 0, 90, {"clap", 5, {}});
  EXPECT_EQ(prompt_of(result.take.segments.at(0).step), "clap");
  EXPECT_FALSE(is_kept(take.motion, result.take.motion, 90));
  EXPECT_TRUE(is_kept(take.others[0].motion, result.take.others.at(0).motion, take.frames()));
  EXPECT_EQ(result.take.others[0].motion.frames(), result.take.frames());
}

TEST(Company, TwoWhoTouchAreRedoneTogether) {
  const Take take = performed_unaided(
      two_actors(R"({"do": "act", "prompt": "wave", "seconds": 1}, {"do": "high_five", "actor": "Ben"})", ""));
  const Redo::Result result = with_annas_range(take, 0, 30, {"bow", 3, {}});
  ASSERT_EQ(result.take.segments.size(), 2U);
  EXPECT_EQ(result.take.segments[1].outcome, Segment::Outcome::Done);
  EXPECT_NEAR(result.take.others.at(0).segments.back().first, 3 * kTakeFps, 10);
  EXPECT_NE(result.notices.at(0).find("Ben"), std::string::npos);
}

TEST(Company, ACastThatCannotBePlayedIsRefused) {
  const auto cast_of = [](const std::string& actors) {
    return [actors] { std::ignore = parse_scene(R"({"actors": [)" + actors + "]}", "cast.json"); };
  };
  std::string nine = R"({"name": "a"})";
  for (const char letter : std::string("bcdefghi")) nine += R"(, {"name": ")" + std::string(1, letter) + "\"}";
  EXPECT_TRUE(is_refused(cast_of(nine), {"up to 8"}));
  EXPECT_TRUE(is_refused(cast_of(R"({"name": "Anna"}, {"name": "anna"})"), {"another actor", "anna"}));
  const auto in_a_ring = [] {
    std::ignore =
        two_actors(R"({"do": "get_up", "cue": "a", "after": "b"})", R"({"do": "get_up", "cue": "b", "after": "a"})");
  };
  EXPECT_TRUE(is_refused(in_a_ring, {"Anna", "Ben", "wait for each other"}));
  EXPECT_TRUE(
      is_refused([] { std::ignore = two_actors(R"({"do": "shove", "actor": "Anna"})", ""); }, {"another actor"}));
}

}  // namespace
}  // namespace understudy
