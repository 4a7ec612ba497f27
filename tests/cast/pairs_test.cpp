#include "tests/cast/two_actors.h"

namespace understudy {
namespace {

float seconds_hand_in_hand(const Take& take, Joint annas, Joint bens, float low, float high) {
  return seconds_when(take, [&](int frame) {
    const Vec3 hand = joint_of_actor(take, 0, annas, frame);
    return (hand - joint_of_actor(take, 1, bens, frame)).norm() < 0.25F && hand.y() > low && hand.y() < high;
  });
}

float bens_way(const Take& take) {
  return on_floor(take.others[0].motion.poses.back().root - take.others[0].motion.poses.front().root).norm();
}

TEST(Pairs, MeetHalfwayAndShakeHandsForAsLongAsAsked) {
  expect_played(two_actors(R"({"do": "shake_hands", "actor": "Ben", "seconds": 2.5})", ""), [](const Take& take) {
    EXPECT_EQ(describe(take.others.at(0).segments.at(0).step), "shake hands with Anna");
    const float held = seconds_hand_in_hand(take, kRightWrist, kRightWrist, 0.8F, 1.35F);
    return held > 2.2F && held < 3.6F && bens_way(take) > 0.4F;
  });
}

TEST(Pairs, HighFiveAboveTheirShoulders) {
  expect_played(two_actors(R"({"do": "high_five", "actor": "Ben"})", ""),
                [](const Take& take) { return seconds_hand_in_hand(take, kRightWrist, kRightWrist, 1.45F, 2.2F) > 0; });
}

TEST(Pairs, DanceHandInHandAndMoveTheirFeet) {
  expect_played(two_actors(R"({"do": "dance", "actor": "Ben", "seconds": 4})", ""), [](const Take& take) {
    const auto steps_in_hold = [&](int frame) {
      const auto at = [&](int actor, Joint joint, int back) {
        return joint_of_actor(take, actor, joint, std::max(0, frame - back));
      };
      return (at(0, kLeftWrist, 0) - at(1, kRightWrist, 0)).norm() < 0.25F &&
             (at(1, kLeftAnkle, 0) - at(1, kLeftAnkle, 1)).norm() > 0.01F;
    };
    return seconds_hand_in_hand(take, kLeftWrist, kRightWrist, 0.8F, 1.5F) > 2.5F &&
           seconds_when(take, steps_in_hold) > 0.4F;
  });
}

TEST(Pairs, AShoveAndAPunchMoveTheOtherBack) {
  for (const std::string verb : {"shove", "punch"}) {
    SCOPED_TRACE(verb);
    expect_played(two_actors(R"({"actor": "Ben", "do": ")" + verb + "\"}", ""),
                  [](const Take& take) { return take.others[0].motion.poses.back().root.z() > 2.7F; });
  }
}

TEST(Pairs, AShoveGoesRoundABoxThatLiesBetweenThemAndHasTheTrunkBehindIt) {
  const Scene scene = two_actors(R"({"do": "shove", "actor": "Ben"})", "", R"({"type": "box", "position": [0, 0, 2]})");
  expect_played(scene, [](const Take& take) {
    const auto leans = [&take](int frame) {
      return on_floor(joint_of_actor(take, 0, kNeck, frame) - joint_of_actor(take, 0, kPelvis, frame)).norm() > 0.18F;
    };
    return bens_way(take) > 0.3F && seconds_when(take, leans) > 0.1F;
  });
}

TEST(Pairs, TheyMeetClearOfALoadThatThePartnerPutsDownFirst) {
  const Scene scene = two_actors("", R"({"do": "shake_hands", "actor": "Anna"})",
                                 R"({"type": "box", "position": [2, 0, 0]})", R"(, "holding": "box")");
  expect_played(
      scene, [](const Take& take) { return seconds_hand_in_hand(take, kRightWrist, kRightWrist, 0.8F, 1.35F) > 0.5F; });
}

TEST(Pairs, HandOverACupAndABoxWithoutDroppingThem) {
  for (const std::string type : {"item", "box"}) {
    SCOPED_TRACE(type);
    const Scene scene =
        two_actors(R"({"do": "give", "prop": "it", "actor": "Ben"})", "",
                   R"({"name": "it", "position": [2, 0, 0], "type": ")" + type + "\"}", R"(, "holding": "it")");
    expect_played(scene, [](const Take& take) {
      const int last = take.frames() - 1;
      const auto place = [&](int frame) { return transform_at(take.tracks[0], frame).position; };
      return seconds_when(take, [&](int frame) { return place(frame).y() < 0.5F; }) == 0 &&
             (place(last) - joint_of_actor(take, 1, kRightWrist, last)).norm() <
                 (place(last) - joint_of_actor(take, 0, kRightWrist, last)).norm() - 0.15F;
    });
  }
}

TEST(Pairs, OneHelpsTheOtherUpFromASeat) {
  const Scene scene = two_actors(R"({"do": "help_up", "actor": "Ben", "after": "seated"})",
                                 R"({"do": "sit", "prop": "chair", "cue": "seated"})",
                                 R"({"type": "chair", "position": [0, 0, 3.4], "heading": 180})");
  expect_played(scene, [](const Take& take) {
    return seconds_hand_in_hand(take, kRightWrist, kRightWrist, 0.5F, 1.4F) > 0.6F &&
           take.others[0].motion.poses.back().root.y() > 0.85F;
  });
}

}  // namespace
}  // namespace understudy
