#include "core/scenefile/scene_file.h"
#include "tests/io/scratch.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

const std::string kRoom = R"({
  "version": 1,
  "props": [
    {"name": "couch", "type": "sofa", "position": [3, 0, 1], "heading": -90, "seat_height": 0.5},
    {"name": "sack", "type": "bag", "position": [-1, 0, 4], "hanging": true},
    {"name": "箱 \"A\"", "type": "box", "position": [1, 0, 2], "size": [0.5, 0.25, 0.3], "mass": 2}
  ],
  "script": [
    {"do": "act", "prompt": "bow", "seconds": 1.5},
    {"do": "go", "to": [2, -1], "heading": 45},
    {"do": "strike", "prop": "sack", "with": "left_foot"},
    {"do": "carry", "prop": "箱 \"A\"", "to": [0, 0, -2]},
    {"do": "sit", "prop": "couch"},
    {"do": "get_up"}
  ],
  "pushes": [{"at": 0.5, "impulse": [0, 0, -25]}, {"at": 1.25, "impulse": [5, 0, 0], "joint": "left_knee"}],
  "keys": [{"at": 1, "joint": "head", "position": [0, 1.3, 0.4]}]
})";

Scene room_from(const std::string& text) { return parse_scene(text, "room.json"); }

testing::AssertionResult room_refused(std::string_view from, std::string_view to,
                                      std::initializer_list<std::string_view> parts) {
  return is_refused([&] { (void)room_from(replaced(kRoom, from, to)); }, parts);
}

std::string room_in_utf16(bool big_endian) {
  std::string bytes;
  for (const char letter : replaced(kRoom, "箱", "#")) {
    const unsigned unit = letter == '#' ? u'箱' : letter;
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

TEST(SceneFile, GivesWhatItSays) {
  const Scene scene = room_from(kRoom);
  ASSERT_EQ(scene.props.size(), 3U);
  ASSERT_EQ(scene.script.size(), 6U);
  EXPECT_EQ(scene.props[0].size, Vec3(1.8F, 0.5F, 0.55F));
  EXPECT_FLOAT_EQ(scene.props[0].heading, -kPi / 2);
  EXPECT_EQ(scene.props[1].mass, 30);
  EXPECT_EQ(scene.props[2].name, "箱 \"A\"");
  EXPECT_EQ(scene.script[0].seconds, 1.5F);
  EXPECT_EQ(std::get<deeds::Go>(scene.script[1].deed).to, Vec3(2, 0, -1));
  EXPECT_EQ(std::get<deeds::Strike>(scene.script[2].deed).limb, kLeftFoot);
  EXPECT_EQ(scene.script[5].verb(), Verb::GetUp);
  EXPECT_EQ(scene.pushes.at(0).impulse, Vec3(0, 0, -25));
  EXPECT_EQ(scene.pushes.at(0).joint, kSpine3);
  EXPECT_EQ(scene.pushes.at(1).joint, kLeftKnee);
  EXPECT_EQ(scene.keys.at(0).joint, kHead);
}

const std::string kLoft = R"({
  "start": {"position": [-3, 0], "heading": 90},
  "props": [
    {"name": "flight", "type": "stairs", "position": [0, 0, 0], "steps": 4},
    {"type": "chair", "position": [2, 0, 2], "seat_height": 0.5},
    {"type": "ball", "position": [2, 0, 4]}
  ],
  "script": [
    {"do": "go", "prop": "chair", "relation": "between", "other": "flight", "look_at": "ball"},
    {"do": "go", "path": [[1, 1], [2, -1]], "point_at": "chair"},
    {"do": "point", "to": [0, 2, 0], "with": "left_wrist", "seconds": 1},
    {"do": "throw", "prop": "ball", "other": "chair"},
    {"do": "step_off"}
  ]
})";

TEST(SceneFile, KeepsTheStartStairsAndStepsThatUseTheRoom) {
  const Scene scene = room_from(kLoft);
  EXPECT_EQ(scene.start.position, Vec2(-3, 0));
  EXPECT_EQ(scene.props[0].steps, 4);
  const auto& go = std::get<deeds::Go>(scene.script[0].deed);
  EXPECT_EQ(std::tie(go.relation, go.other, scene.script[0].look_at),
            std::tuple(deeds::Go::Relation::Between, "flight", "ball"));
  EXPECT_EQ(std::get<deeds::Go>(scene.script[1].deed).path.at(1), Vec2(2, -1));
  const Scratch scratch;
  write_scene(scene, scratch / "loft.json");
  EXPECT_EQ(read_scene(scratch / "loft.json"), scene);
}

TEST(SceneFile, AModelsAxisAndScaleCanBeCorrected) {
  const Scratch scratch;
  write_atomically(scratch / "wedge.obj", "v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\nf 1 2 3\nf 1 2 4\n");
  const Scene scene = parse_scene(
      R"({"props": [{"type": "mesh", "file": "wedge.obj", "position": [5, 0, 0], "up": "z", "scale": 0.5}]})",
      scratch / "room.json");
  EXPECT_TRUE(scene.props[0].size.isApprox(Vec3(0.5F, 1.5F, 1)));
  write_scene(scene, scratch / "room.json");
  EXPECT_EQ(read_scene(scratch / "room.json").props[0].up, 'z');
}

TEST(SceneFile, RefusesAPropOnTheStartAndARelationThatLacksItsProp) {
  const auto refused = [](std::string_view from, std::string_view to, std::string_view cause) {
    return is_refused([&] { (void)room_from(replaced(kLoft, from, to)); }, {cause});
  };
  EXPECT_TRUE(refused("[-3, 0]", "[2, 2]", "starts at 2, 2"));
  EXPECT_TRUE(refused(R"("other": "flight", )", "", "other"));
  EXPECT_TRUE(refused("between", "beneath", "beside"));
  EXPECT_TRUE(refused("left_wrist", "head", "right_wrist"));
}

TEST(SceneFile, ReadsTheSameHoweverItWasSavedOrCapitalised) {
  int index = 0;
  for (const std::string& variant :
       {"\xEF\xBB\xBF" + kRoom, "\xFF\xFE" + room_in_utf16(false), "\xFE\xFF" + room_in_utf16(true),
        room_in_utf16(false), replaced(kRoom, "\n", "\r\n"), replaced(kRoom, "\n", "\r"), kRoom + "\n\n",
        "// a note\n" + kRoom, replaced(kRoom, "sofa", "SOFA"), replaced(kRoom, "get_up", "Get Up"),
        replaced(kRoom, "left_foot", "Left_Foot"), replaced(kRoom, "position", "Position"),
        replaced(kRoom, R"("prop": "couch")", R"("prop": "Couch")")}) {
    EXPECT_TRUE(room_from(variant) == room_from(kRoom)) << index++;
  }
}

TEST(SceneFile, MistakesAreToldWithTheirPlaceAndCause) {
  EXPECT_TRUE(room_refused("seat_height", "seat_hieght", {"room.json, line 4", "did you mean \"seat_height\""}));
  EXPECT_TRUE(room_refused("0.25", "-0.25", {"line 6", "props[2].size[1]", "-0.25"}));
  EXPECT_TRUE(room_refused("sack", "couch", {"line 5", "duplicate name \"couch\"", "line 4"}));
  EXPECT_TRUE(room_refused("[3, 0, 1]", "[0.2, 0, 0.1]", {"line 4", "couch", "on top of the actor"}));
  EXPECT_TRUE(room_refused("[1, 0, 2]", "[1, -1, 2]", {"line 6", "under the floor"}));
  EXPECT_TRUE(room_refused(R"("prop": "sack")", R"("prop": "tree")", {"line 11", "tree", "\"couch\", \"sack\""}));
  EXPECT_TRUE(room_refused("left_foot", "head", {"line 11", "unknown limb"}));
  EXPECT_TRUE(room_refused("\"head\"", "\"tail\"", {"line 17", "unknown joint \"tail\""}));
  EXPECT_TRUE(room_refused("\"at\": 1,", "\"at\": -1,", {"line 17", "head", "outside the take's time"}));
  EXPECT_TRUE(room_refused("1.5", "\"1,5\"", {"line 9", "must be a number", "1,5"}));
  EXPECT_TRUE(room_refused("\"mass\": 2", "\"mass\": 2, \"Mass\": 3", {"line 6", "given twice"}));
  EXPECT_TRUE(room_refused("45},", "45}", {"line 11", "not valid JSON"}));
  EXPECT_TRUE(room_refused("bow", "b\xF6w", {"line 9", "UTF-8"}));
  EXPECT_TRUE(room_refused("\"version\": 1", "\"version\": 2", {"line 2", "newer"}));
}

TEST(SceneFile, HasLimits) {
  EXPECT_TRUE(room_refused("1.5", "3601", {"line 9", "3600"}));
  EXPECT_TRUE(is_refused([] { (void)room_from(std::string(100000, '[')); }, {"limit of 16 levels"}));
  std::string crowd = "{\"props\": [{}";
  for (int i = 0; i < kMostProps; ++i) crowd += ",{}";
  EXPECT_TRUE(is_refused([&] { (void)room_from(crowd + "]}"); }, {"2001 items", "limit is 2000"}));
  const Scratch scratch;
  const std::filesystem::path huge = scratch.with("huge.json", kRoom + std::string(kLargestSceneFile, ' '));
  EXPECT_TRUE(is_refused([&] { (void)read_scene(huge); }, {"huge.json", "limit of 4 MB"}));
}

TEST(SceneFile, IsWrittenAsItIsRead) {
  const Scratch scratch;
  Scene scene = room_from(kRoom);
  scene.path = {{0, 0}, {0.1F, 2}};
  write_scene(scene, scratch / "room.json");
  EXPECT_TRUE(read_scene(scratch / "room.json") == scene);
}

TEST(SceneFile, FindsModelsBesideItself) {
  const Scratch scratch;
  (void)scratch.with("my ramp.obj", "v 0 0 0\nv 2 0 0\nv 0 0 3\nv 0 0.5 0\nf 1 2 3\nf 1 4 2\nf 1 3 4\nf 2 4 3\n");
  const std::string text = R"({"props": [{"type": "mesh", "file": "my ramp.obj", "position": [4, 0, 0]}]})";
  const Prop ramp = read_scene(scratch.with("a.json", text)).props.at(0);
  EXPECT_EQ(ramp.size, Vec3(2, 0.5F, 3));
  EXPECT_EQ(ramp.mesh->triangles.size(), 4U);
  EXPECT_TRUE(is_refused([&] { (void)read_scene(scratch.with("b.json", replaced(text, "my ", ""))); },
                         {"b.json, line 1", "ramp.obj", "no such file"}));
}

}  // namespace
}  // namespace understudy
