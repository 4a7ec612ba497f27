#include <fmt/format.h>
#include <meshoptimizer.h>

#include "core/export/export.h"
#include "core/figure/model.h"
#include "core/import/import.h"
#include "tests/io/glb_parts.h"
#include "tests/made_take.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

const Model::Shape& shape_named(const Character& character, std::string_view name) {
  return std::ranges::find(character.model->nodes, name, &Model::Node::name)->shape.value();
}

Eigen::AlignedBox3f skin_bounds(const Cast& cast) {
  Eigen::AlignedBox3f box;
  for (const Vec3& position : skinned(cast.performer, standing_pose()).positions) box.extend(position);
  return box;
}

TEST(Character, GlbToGlbIsTheUsersFileWithClipsAdded) {
  const Scratch scratch;
  GlbParts given(fault("textured.glb"));
  given.set("extras", R"({"author": "me"})");
  const Cast cast = load_cast(scratch.with("hero.glb", given.bytes()));
  EXPECT_TRUE(export_take(take_of(made::walk(1), "walk"), cast, scratch / "once.glb").empty());
  export_take(take_of(made::walk(2), "walk"), load_cast(scratch / "once.glb"), scratch / "twice.glb");
  GlbParts found(scratch / "twice.glb");
  for (const char* key : {"nodes", "meshes", "skins", "materials", "textures", "images", "scenes", "extras"}) {
    EXPECT_EQ(member_of(found.json, key).dump(), member_of(given.json, key).dump()) << key;
  }
  EXPECT_EQ(read_character(scratch / "twice.glb").model->pictures.at(0)->bytes,
            cast.performer.character->model->pictures.at(0)->bytes);
  const std::vector<AnimationInfo> clips = list_animations(scratch / "twice.glb");
  ASSERT_EQ(clips.size(), 2U);
  EXPECT_NEAR(clips[0].seconds, 2, 1e-4);
  EXPECT_EQ(clips[1].name, "walk");
}

TEST(Character, StaysWholeAndWeldedFromFormatToFormat) {
  const Scratch scratch;
  const Take take = take_of(made::walk(1), "walk");
  const Cast given = load_cast(fault("textured.glb"));
  const Character& before = *given.performer.character;
  export_take(take, given, scratch / "a.fbx", {.up = UpAxis::Z});
  const std::vector<std::string> notices = export_take(take, load_cast(scratch / "a.fbx"), scratch / "b.fbx");
  ASSERT_EQ(notices.size(), 1U);
  EXPECT_TRUE(notices[0].ends_with("1 animation")) << notices[0];
  export_take(take, load_cast(scratch / "b.fbx"), scratch / "c.glb");
  for (const char* name : {"a.fbx", "b.fbx", "c.glb"}) {
    SCOPED_TRACE(name);
    const Cast cast = load_cast(scratch / name);
    const Character& after = *cast.performer.character;
    EXPECT_EQ(after.model->z_up, name[0] != 'c');
    EXPECT_EQ(after.model->nodes.size(), before.model->nodes.size());
    EXPECT_EQ(after.mesh.positions.size(), before.mesh.positions.size());
    EXPECT_EQ(after.mesh.triangles.size(), before.mesh.triangles.size());
    EXPECT_LT((skin_bounds(cast).max() - skin_bounds(given).max()).norm(), 1e-3);
    EXPECT_EQ(after.mesh.patches.at(0).picture->bytes, before.mesh.patches.at(0).picture->bytes);
    const Model::Piece& face = shape_named(after, "Face").pieces.at(0);
    const Model::Piece& first = shape_named(before, "Face").pieces.at(0);
    EXPECT_EQ(after.model->materials.at(face.material).name, "Skin");
    EXPECT_TRUE(face.uvs.at(0).back().isApprox(first.uvs.at(0).back(), 1e-4F));
    EXPECT_EQ(face.morphs.at(0).name, "smile");
    EXPECT_NEAR(face.morphs[0].shifts.at(0).norm() * after.model->metres_per_unit, first.morphs[0].shifts.at(0).norm(),
                1e-5);
    EXPECT_LT(made::joint_gap(import_motion(scratch / name).take.motion.poses.at(20), take.motion.poses[20]), 0.06);
  }
}

TEST(Character, AnActionIsInTheRigsOwnUnitsAndFacing) {
  const Scratch scratch;
  // Bones in hundredths under a scaled object, facing backward.
  GlbParts glb(fault("textured.glb"));
  Json& armature = member_of(glb.json, "nodes").items[glb.node("Armature")];
  armature.set("scale", Json::list({100, 100, 100}));
  armature.set("rotation", Json::list({0, 1, 0, 0}));
  export_take(take_of(made::walk(2), "walk"), load_cast(scratch.with("big.glb", glb.bytes())), scratch / "a.glb",
              {.animation_only = true});
  const Clip clip = read_clip(scratch / "a.glb");
  const int hips = match_bones(clip.bones)[kPelvis];
  EXPECT_LT((clip.frame(60)[hips].position - clip.frame(0)[hips].position - Vec3(0, 0, -200)).norm(), 0.1);
  EXPECT_FALSE(GlbParts(scratch / "a.glb")["meshes"]);
}

TEST(Character, TheRigsOwnRootCarriesTheTravelAndNoneIsAddedTwice) {
  const Scratch scratch;
  Motion walk = made::walk(2);
  for (Pose& pose : walk.poses) pose = moved(pose, kPi / 2, Vec3::Zero());
  ExportOptions options = export_presets()[3].options;
  options.root_motion = true;
  const Take take = take_of(walk, "walk");
  for (const Cast& cast : {load_cast(fault("with_root.glb")), load_cast(fault("textured.glb")), Cast()}) {
    for (const std::string ending : {".fbx", ".glb"}) {
      SCOPED_TRACE(cast.performer.character->name + ending);
      export_take(take, cast, scratch / ("a" + ending), options);
      export_take(take, load_cast(scratch / ("a" + ending)), scratch / ("b" + ending), options);
      const Clip clip = read_clip(scratch / ("b" + ending));
      const int root = ending == ".fbx" ? 0 : 1;
      EXPECT_EQ(clip.bones.size(), read_clip(scratch / ("a" + ending)).bones.size());
      EXPECT_EQ(clip.bones[root].name, "root");
      EXPECT_EQ(match_bones(clip.bones)[kPelvis], root + 1);
      EXPECT_LT((clip.frame(45)[root].position - Vec3(1.5F, 0, 0)).norm(), 0.01);
      const Quat turn = clip.frame(45)[root].rotation * rest_in_world(clip.bones)[root].rotation.conjugate();
      EXPECT_LT(turn.angularDistance(yaw(kPi / 2)), 0.01);
    }
  }
}

TEST(Character, AVrmIsMatchedByItsOwnMap) {
  const Scratch scratch;
  const std::vector<std::pair<std::string, std::string>> limbs = {{"UpLeg", "UpperLeg"},   {"Leg", "LowerLeg"},
                                                                  {"Foot", "Foot"},        {"Arm", "UpperArm"},
                                                                  {"ForeArm", "LowerArm"}, {"Hand", "Hand"}};
  for (const bool old : {true, false}) {
    GlbParts glb(fault("textured.glb"));
    std::string bones;
    const auto add = [&](const std::string& role, const std::string& name) {
      const int node = glb.node(name);
      bones += bones.empty() ? "" : ",";
      bones += old ? fmt::format(R"({{"bone": "{}", "node": {}}})", role, node)
                   : fmt::format(R"("{}": {{"node": {}}})", role, node);
    };
    add("hips", "Hips");
    add("head", "Neck");
    for (const auto& [name, role] : limbs) {
      add("left" + role, "Left" + name);
      add("right" + role, "Right" + name);
    }
    glb.set("extensions", old ? R"({"VRM": {"humanoid": {"humanBones": [)" + bones + "]}}}"
                              : R"({"VRMC_vrm": {"humanoid": {"humanBones": {)" + bones + "}}}}");
    if (old) member_of(glb.json, "nodes").items[glb.node("Armature")].set("rotation", Json::list({0, 1, 0, 0}));
    const Character character = read_character(scratch.with("a.vrm", glb.bytes()));
    const BoneMap map = match_bones(character.bones);
    EXPECT_EQ(character.bones.at(map[kHead]).name, "Neck");
    EXPECT_GT(rest_in_world(character).at(map[kLeftWrist]).position.x(), 0.5);
  }
}

TEST(Character, MeshoptCompressionChangesNothing) {
  const Scratch scratch;
  GlbParts glb(fault("textured.glb"));
  const std::size_t index = GltfValue(glb["accessors"].items()[0])["bufferView"].whole();
  const GltfValue view = glb["bufferViews"].items()[index];
  const std::size_t count = view["byteLength"].whole() / sizeof(Vec3);
  std::string packed(meshopt_encodeVertexBufferBound(count, sizeof(Vec3)), '\0');
  packed.resize(meshopt_encodeVertexBuffer(reinterpret_cast<unsigned char*>(packed.data()), packed.size(),
                                           &glb.binary[view["byteOffset"].whole()], count, sizeof(Vec3)));
  const Json how = Json::object({{"buffer", 0},
                                 {"byteOffset", glb.binary.size()},
                                 {"byteLength", packed.size()},
                                 {"byteStride", 12},
                                 {"count", count},
                                 {"mode", "ATTRIBUTES"}});
  glb.add_view(packed);
  member_of(glb.json, "bufferViews").items[index] = Json::object(
      {{"buffer", 1}, {"byteLength", 12 * count}, {"extensions", Json::object({{"EXT_meshopt_compression", how}})}});
  member_of(glb.json, "buffers").push(Json::object({{"byteLength", 12 * count}}));
  glb.set("extensionsRequired", R"(["EXT_meshopt_compression"])");
  const std::filesystem::path path = scratch.with("packed.glb", glb.bytes());
  EXPECT_EQ(read_character(path).mesh.positions, read_character(fault("textured.glb")).mesh.positions);
  export_take(take_of(made::walk(1), "walk"), load_cast(path), scratch / "a.glb");
  EXPECT_FALSE(GlbParts(scratch / "a.glb")["extensionsRequired"]);
}

TEST(Character, AHugeImageIsRefusedAndAMissingOneIsNamed) {
  const Scratch scratch;
  std::string bytes = bytes_of(fault("textured.glb"));
  bytes[bytes.find("IHDR") + 5] = 1;
  EXPECT_TRUE(is_refused([&] { (void)read_character(scratch.with("a.glb", bytes)); }, {"a.glb", "8192 pixels"}));
  GlbParts glb(fault("textured.glb"));
  glb.set("images", R"([{"uri": "skin%20tone.png"}])");
  EXPECT_NE(load_cast(scratch.with("b.glb", glb.bytes())).notices.at(0).find("was not found"), std::string::npos);
  (void)scratch.with("skin tone.png", as_png("", {1, 1, {255, 0, 0, 255}}).bytes);
  EXPECT_EQ(decoded(*read_character(scratch / "b.glb").mesh.patches.at(0).picture, 1).bytes.at(0), 255);
}

TEST(Character, AClavicleIsNotTakenForTheUpperArm) {
  std::vector<Bone> bones = read_character(fault("auto_rig_pro.glb")).bones;
  const BoneMap map = match_bones(bones);
  EXPECT_EQ(bone_names(bones, map)[kLeftCollar], "shoulder.l");
  EXPECT_EQ(bone_names(bones, map)[kLeftShoulder], "arm_stretch.l");
  bones[map[kLeftShoulder]].name = "bras.l";
  EXPECT_EQ(match_bones(bones), map);
}

TEST(Character, ShortLegsKeepTheirStance) {
  const Cast cast = load_cast(fault("short_legs.glb"));
  const BoneMap map = match_bones(cast.performer.character->bones);
  const std::vector<Transform> bones = cast.performer.pose(standing_pose());
  EXPECT_NEAR((bones[map[kLeftAnkle]].position - bones[map[kRightAnkle]].position).norm() / cast.enlargement, 0.18,
              0.02);
}

}  // namespace
}  // namespace understudy
