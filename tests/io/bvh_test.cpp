#include "core/export/bvh_writer.h"
#include "core/import/bvh_reader.h"

#include "core/export/euler.h"
#include "core/import/import.h"
#include "tests/io/scratch.h"
#include "tests/made_motion.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

const std::string kLamp = R"(HIERARCHY
ROOT base
{
  OFFSET 0 0 0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
  JOINT shade
  {
    OFFSET 0 10 0
    CHANNELS 3 Zrotation Xrotation Yrotation
    End Site
    {
      OFFSET 0 0 5
    }
  }
}
MOTION
Frames: 2
Frame Time: 0.0333333
0 0 0 0 0 0 0 0 0
1 2 3 90 0 0 0 90 0
)";

Clip lamp_from(const std::string& text) { return parse_bvh(text, "lamp.bvh"); }

testing::AssertionResult lamp_refused(std::string_view from, std::string_view to,
                                      std::initializer_list<std::string_view> parts) {
  return is_refused([&] { (void)lamp_from(replaced(kLamp, from, to)); }, parts);
}

TEST(BvhReader, ReadsTheSameHoweverItWasSaved) {
  int index = 0;
  for (const std::string& variant :
       {kLamp, "\xEF\xBB\xBF" + kLamp, replaced(kLamp, "\n", "\r\n"), replaced(kLamp, " ", "\t"), kLamp + "\n \n\n",
        std::string(kLamp, 0, kLamp.size() - 1), replaced(kLamp, "base\n{", "base {"), replaced(kLamp, "90", "+9e1"),
        replaced(kLamp, "JOINT", "Joint"), replaced(kLamp, "Frames:", "Frames :")}) {
    SCOPED_TRACE(index++);
    const Clip clip = lamp_from(variant);
    ASSERT_EQ(clip.frames(), 2);
    EXPECT_EQ(clip.fps, 30);
    EXPECT_EQ(clip.bones[0].name, "base");
    EXPECT_LT((clip.frame(1)[1].position - Vec3(-9, 2, 3)).norm(), 1e-4);
    EXPECT_LT((clip.frame(1)[2].position - Vec3(-4, 2, 3)).norm(), 1e-4);
  }
}

TEST(BvhReader, KeepsNamesWithSpacesAndOtherScripts) {
  EXPECT_EQ(lamp_from(replaced(kLamp, "shade", "Bip01 L \"傘\"")).bones[1].name, "Bip01 L \"傘\"");
}

TEST(BvhReader, AppliesRotationsInTheOrderOfTheChannels) {
  std::string order = "XYZ";
  do {
    std::string channels;
    Mat3 expected = Mat3::Identity();
    for (int i = 0; i < 3; ++i) {
      channels += order.substr(i, 1) + "rotation ";
      expected *= Eigen::AngleAxisf(radians(20 + 30.F * i), Vec3::Unit(order[i] - 'X')).toRotationMatrix();
    }
    const Clip clip = lamp_from(
        replaced(replaced(kLamp, "Zrotation Xrotation Yrotation", channels), "90 0 0 0 90 0", "20 50 80 0 0 0"));
    EXPECT_LT((clip.frame(1)[0].rotation.toRotationMatrix() - expected).norm(), 1e-5) << order;
  } while (std::next_permutation(order.begin(), order.end()));
}

TEST(BvhReader, FaultsAreToldWithTheirLine) {
  EXPECT_TRUE(lamp_refused("0.0333333", "0", {"lamp.bvh, line 18", "frame time"}));
  EXPECT_TRUE(lamp_refused("Frames: 2", "Frames: 3", {"line 20", "cut short", "frame 3 of 3"}));
  EXPECT_TRUE(lamp_refused("0 90 0\n", "0 90 0\n1 2\n", {"line 21", "cut short"}));
  EXPECT_TRUE(lamp_refused("Frames: 2", "Frames: 999999999", {"line 17", "limit"}));
  EXPECT_TRUE(lamp_refused("1 2 3", "1 nan 3", {"line 20", "a number", "nan"}));
  EXPECT_TRUE(lamp_refused("1 2 3", "1,5 2 3", {"line 20", "1,5"}));
  EXPECT_TRUE(lamp_refused("0 0 0 0 0 0 0 0 0", "0 0 0 0 0 0 0 0", {"frame 1", "too few or too many"}));
  EXPECT_TRUE(lamp_refused("3 Zrotation", "3 Wrotation", {"line 9", "Wrotation"}));
}

TEST(BvhReader, RefusesEveryTruncation) {
  for (std::size_t size = 0; size + 1 < kLamp.size(); ++size) {
    ASSERT_TRUE(is_refused([size] { (void)lamp_from(kLamp.substr(0, size)); }, {"lamp.bvh, line "})) << size;
  }
}

TEST(BvhReader, ALampIsNoHumanoid) {
  const Scratch scratch;
  EXPECT_TRUE(is_refused([&] { (void)import_motion(scratch.with("lamp.bvh", kLamp)); },
                         {"lamp.bvh", "not a humanoid", "left_knee"}));
}

TEST(EulerCurve, GivesEachRotationBackInEveryOrderEvenInGimbalLock) {
  Random random(1);
  EulerOrder order = {0, 1, 2};
  do {
    const auto about = [&order](int place, float angle) {
      return Quat(Eigen::AngleAxisf(radians(angle), Vec3::Unit(order[place])));
    };
    std::vector<Quat> rotations = {about(0, 30) * about(1, 90) * about(2, 10), about(1, -90) * about(2, 70)};
    for (int i = 0; i < 50; ++i) rotations.push_back(made::random_rotation(random));
    const std::vector<Vec3> curve = euler_curve(rotations, order);
    for (std::size_t i = 0; i < curve.size(); ++i) {
      const Quat back = about(0, curve[i][order[0]]) * about(1, curve[i][order[1]]) * about(2, curve[i][order[2]]);
      ASSERT_LT(back.angularDistance(rotations[i]), 1e-4) << i;
    }
  } while (std::next_permutation(order.begin(), order.end()));
}

TEST(EulerCurve, RunsOnThroughTwoWholeTurns) {
  std::vector<Quat> rotations(145);
  for (int i = 0; i < 145; ++i) rotations[i] = yaw(radians(5.F * i)) * from_rotation_vector({0.1F, 0, 0});
  const std::vector<Vec3> curve = euler_curve(rotations, steadiest_order(rotations));
  for (int i = 0; i < 145; ++i) ASSERT_NEAR(curve[i].y(), 5 * i, 0.01);
}

}  // namespace
}  // namespace understudy
