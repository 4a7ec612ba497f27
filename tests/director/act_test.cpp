#include <gtest/gtest.h>

#include <fstream>

#include "core/acting/edits.h"
#include "core/acting/teach.h"
#include "core/base/assets.h"
#include "core/director/models.h"
#include "core/director/perform.h"
#include "core/motion/ik.h"
#include "core/take/edit.h"
#include "tests/io/scratch.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

const std::shared_ptr<const Models>& shipped_models() {
  static const auto loaded = load_models(assets_folder());
  return loaded;
}

/// The planner alone, so that what is counted does not hang on balance.
Motion planned(const std::string& prompt, float seconds = 8, int seed = 0,
               const std::shared_ptr<const Models>& models = shipped_models()) {
  Scene scene;
  Step& step = scene.script.emplace_back(deeds::Act{prompt});
  step.seconds = seconds;
  step.seed = seed;
  PerformOptions options;
  options.physics = false;
  return perform(models, scene, {}, options).motion;
}

/// How often a joint rises from under `low` to over `high`.
int rises(const Motion& motion, Joint joint, float low, float high) {
  int count = 0;
  bool up = false;
  for (const Pose& pose : motion.poses) {
    const float height = forward_kinematics(pose).positions[joint].y();
    count += !up && height > high ? 1 : 0;
    up = height > (up ? low : high);
  }
  return count;
}

float distance_of(const Motion& motion) { return on_floor(motion.poses.back().root).norm(); }

float lowest_pelvis(const Motion& motion) {
  return std::ranges::min(motion.poses, {}, [](const Pose& pose) { return pose.root.y(); }).root.y();
}

TEST(Act, AOneOffActionIsDoneAsOftenAsAskedAndOnItsSide) {
  const Motion once = planned("kick with the left leg", 5);
  EXPECT_EQ(rises(once, kLeftAnkle, 0.2F, 0.45F), 1);
  EXPECT_EQ(rises(once, kRightAnkle, 0.2F, 0.45F), 0);
  EXPECT_EQ(rises(planned("kick with the right leg twice"), kRightAnkle, 0.2F, 0.45F), 2);
  EXPECT_EQ(rises(planned("do three jumping jacks"), kLeftWrist, 1.2F, 1.55F), 3);
}

TEST(Act, DistancesAndAnglesAreMet) {
  EXPECT_NEAR(distance_of(planned("walk ten feet")), 3.048F, 0.25F);
  EXPECT_NEAR(heading_of(planned("turn 120 degrees to the right", 5).poses.back()), radians(-120), radians(12));
  EXPECT_LT(distance_of(planned("limp on the spot", 5)), 0.5F);
  EXPECT_GT(planned("walk forward").poses.back().root.z(), 6);
}

TEST(Act, MannerBendsAnyAction) {
  EXPECT_GT(distance_of(planned("limp quickly", 5)), 1.25F * distance_of(planned("limp very slowly", 5)));
  EXPECT_GT(lowest_pelvis(planned("a shallow lunge", 4)), lowest_pelvis(planned("lunge", 4)) + 0.08F);
  EXPECT_NEAR(highest(planned("raise the left hand to the shoulder", 3), kLeftWrist), 1.42F, 0.12F);
}

TEST(Act, AnArmActionIsLaidOverAGait) {
  const Motion both = planned("walk backward while raising the left hand", 5);
  EXPECT_LT(both.poses.back().root.z(), -1.2F);
  EXPECT_GT(forward_kinematics(both.poses.back()).positions[kLeftWrist].y(), 1.5F);
  EXPECT_LT(forward_kinematics(both.poses.back()).positions[kRightWrist].y(), 1.2F);
}

TEST(Act, AnIdleActorIsNoStatue) {
  const Motion idle = planned("stand still", 6);
  const auto head = [&idle](int frame) { return forward_kinematics(idle.poses[frame]).positions[kHead]; };
  float most = 0;
  for (int frame = 60; frame < idle.frames(); ++frame) most = std::max(most, (head(frame) - head(60)).norm());
  EXPECT_GT(most, 0.005F);
  EXPECT_LT(most, 0.2F);
}

/// The simulated body, from a sentence.
Motion performed(const std::string& sentence, int seed = 0) {
  PerformOptions options;
  options.prompt = sentence;
  Parameters parameters;
  parameters.set("planner.seed", seed);
  return perform(shipped_models(), {}, parameters, options).motion;
}

/// Metres a second along the floor, over the third of a second before a frame.
Vec2 velocity_before(const Motion& motion, int frame) {
  constexpr int kFrames = 10;
  return on_floor(motion.poses[frame].root - motion.poses[frame - kFrames].root) * motion.fps / kFrames;
}

TEST(Act, AGaitThatIsToldToStopComesToRest) {
  const Motion walk = performed("walk forward and stop");
  EXPECT_GT(distance_of(walk), 3);
  EXPECT_LT(velocity_before(walk, walk.frames() - 1).norm(), 0.25F);
  const Motion runs = performed("run, stop, then run again");
  float least = 9;
  for (int frame = 60; frame < runs.frames(); ++frame) least = std::min(least, velocity_before(runs, frame).norm());
  EXPECT_LT(least, 0.3F);
  EXPECT_GT(velocity_before(runs, runs.frames() - 1).norm(), 2);
}

TEST(Act, AGaitEndsOnTheCourseThatWasAskedFor) {
  for (const auto& [sentence, degrees] : {std::pair{"walk to the left", 90.F},
                                          {"walk diagonally", -45.F},
                                          {"walk forward to the right", -45.F},
                                          {"walk backward to the left", 135.F}}) {
    for (int seed = 0; seed < 3; ++seed) {
      const Motion motion = performed(sentence, seed);
      const Vec2 way = on_floor(motion.poses.back().root - motion.poses[motion.frames() - 40].root);
      EXPECT_NEAR(heading_of(way), radians(degrees), radians(20)) << sentence << seed;
    }
  }
}

TEST(Act, OnlyADescriptionThatTheKnownActionsFitPoorlyIsImprovised) {
  Repertoire repertoire = shipped_models()->repertoire();
  const std::string vague = "a person moves their hands around in a random pattern";
  EXPECT_TRUE(repertoire.reading(vague).phases.front().improvised);
  EXPECT_EQ(repertoire.reading(vague).notices.size(), 1U);
  for (const char* prompt :
       {"a person bends down and picks something up from the ground", "rap on the door three times",
        "a person does a backflip and then plays the harp", "hold your stomach"}) {
    EXPECT_FALSE(repertoire.reading(prompt).phases.front().improvised) << prompt;
  }
}

TEST(Act, ASeatThatIsNamedInAnEmptyRoomIsPutThere) {
  PerformOptions options;
  options.prompt = "sit on a chair";
  options.physics = false;
  std::vector<std::string> notices;
  options.on_notice = [&notices](const std::string& notice) { notices.push_back(notice); };
  const Take take = perform(shipped_models(), {}, {}, options);
  ASSERT_EQ(take.scene.props.size(), 1U);
  const Vec3 pelvis = take.motion.poses.back().root - take.scene.props[0].position;
  EXPECT_LT(on_floor(pelvis).norm(), 0.3F);
  EXPECT_NEAR(pelvis.y(), take.scene.props[0].size.y() + 0.12F, 0.1F);
  EXPECT_EQ(notices.size(), 1U);
}

TEST(Act, TheLongSentenceIsActedInPhysics) {
  PerformOptions options;
  options.prompt = "sneak forward three steps while looking around, then laugh out loud";
  options.on_notice = [](const std::string& notice) { ADD_FAILURE() << notice; };
  const Take take = perform(shipped_models(), {}, {}, options);
  ASSERT_EQ(take.segments.size(), 2U);
  EXPECT_EQ(take.segments[0].understood, "sneak forward, 3 steps + look around");
  EXPECT_EQ(count_falls(take), 0);
  EXPECT_GT(take.motion.poses[take.segments[0].last].root.z(), 0.7F);
}

/// The left arm goes straight up and down again.
Motion made_clip() {
  Motion clip{30, std::vector<Pose>(61, standing_pose())};
  for (int frame = 0; frame < clip.frames(); ++frame) {
    Quat& shoulder = clip.poses[frame].rotations[kLeftShoulder];
    shoulder = shoulder.slerp(std::sin(kPi * static_cast<float>(frame) / 60), from_rotation_vector({0, 0, 1.2F}));
  }
  return clip;
}

TEST(Teach, AClipIsAPromptAtOnceWithSidesAmountsAndLayers) {
  const Scratch folder;
  const auto models = load_models(assets_folder(), folder / "library");
  teach(*models->library, models->planner.vocabulary(), made_clip(), {"the big zorp and back"});
  EXPECT_EQ(rises(planned("do the big zorp and back twice", 6, 0, models), kLeftWrist, 1.2F, 1.7F), 2);
  const Motion walking = planned("walk while doing the big zorp and back with the right arm", 4, 0, models);
  EXPECT_GT(highest(walking, kRightWrist), 1.7F);
  EXPECT_LT(highest(walking, kLeftWrist), 1.3F);
  EXPECT_GT(distance_of(walking), 2);
}

TEST(Teach, AGestureKeepsItsStanceAfterAWalk) {
  const Scratch folder;
  const auto models = load_models(assets_folder(), folder / "library");
  Motion clip = made_clip();
  for (Pose& pose : clip.poses) {
    pose.root.y() -= 0.06F;
    solve_limb(pose, kLeftAnkle, {0.33F, kSoleDepth, 0});
    solve_limb(pose, kRightAnkle, {-0.33F, kSoleDepth, 0});
  }
  teach(*models->library, models->planner.vocabulary(), clip, {"zorp"});
  const Motion motion = planned("walk for 2 seconds, then zorp", 7, 0, models);
  EXPECT_TRUE(std::ranges::any_of(motion.poses, [](const Pose& pose) {
    const PerJoint<Vec3> at = forward_kinematics(pose).positions;
    return at[kLeftWrist].y() > 1.5F && (at[kLeftAnkle] - at[kRightAnkle]).norm() > 0.5F;
  }));
}

TEST(Teach, TheLibraryKeepsRenamesAndRemovalsAndSkipsWhatIsDamaged) {
  const Scratch folder;
  const Vocabulary& vocabulary = shipped_models()->planner.vocabulary();
  Library library(folder / "library");
  EXPECT_FALSE(teach(library, vocabulary, made_clip(), {"one", "uno"}));
  EXPECT_FALSE(teach(library, vocabulary, made_clip(), {"two"}));
  EXPECT_TRUE(teach(library, vocabulary, made_clip(), {"Two!"}));
  EXPECT_TRUE(is_refused([&] { rename_taught(library, vocabulary, "one", "two"); }, {"already"}));
  EXPECT_TRUE(is_refused([&] { teach(library, vocabulary, made_clip(), {"?!"}); }, {"no letter"}));
  rename_taught(library, vocabulary, "one", "plié");
  library.remove("uno");
  std::ofstream(folder / "library" / "cut.action") << "UNDRACTN\1";
  std::ofstream(folder / "library" / ".draft.action") << "half written";

  const auto reread = Library(folder / "library").contents();
  std::set<std::string> names;
  for (const TaughtAction& action : reread->actions) names.insert(action.names.begin(), action.names.end());
  EXPECT_EQ(names, (std::set<std::string>{"plié", "Two!"}));
  ASSERT_EQ(reread->problems.size(), 1U);
  EXPECT_NE(reread->problems[0].find("cut.action"), std::string::npos);
}

TEST(Edits, OneThatIsBeyondTheBodyIsMadeMilderBeforeTheWireIsUsed) {
  int milder = 0;
  int wired = 0;
  for (int seed = 0; seed < 6; ++seed) {
    Parameters parameters;
    parameters.set("planner.seed", seed);
    PerformOptions options;
    options.prompt = "kick very fast";
    options.seconds = 3;
    bool told = false;
    options.on_notice = [&told](const std::string& notice) { told |= notice.find("mildly") != std::string::npos; };
    const Take take = perform(shipped_models(), {}, parameters, options);
    if (!told) continue;
    ++milder;
    wired += std::ranges::any_of(take.facts, is_assisted) ? 1 : 0;
    EXPECT_GT(std::max(highest(take.motion, kLeftAnkle), highest(take.motion, kRightAnkle)), 0.35F);
  }
  EXPECT_GT(milder, wired);
}

}  // namespace
}  // namespace understudy
