#include "core/export/fbx_header.h"

namespace understudy {
namespace {

constexpr double kTicksPerSecond = 46186158000;

int fbx_time_mode(float fps) {
  constexpr int kCustomRate = 14;
  const std::map<float, int> modes = {{120, 1}, {100, 2}, {60, 3},  {50, 4},  {48, 5},
                                      {30, 6},  {25, 10}, {24, 11}, {96, 15}, {72, 16}};
  const auto known = modes.find(fps);
  return known == modes.end() ? kCustomRate : known->second;
}

void write_fbx_provenance(FbxRecords& out) {
  out.open("FBXHeaderExtension");
  out.leaf("FBXHeaderVersion", 1003);
  out.leaf("FBXVersion", 7400);
  out.leaf("EncryptionType", 0);
  out.open("CreationTimeStamp");
  out.leaf("Version", 1000);
  out.leaf("Year", 1970);
  out.leaf("Month", 1);
  out.leaf("Day", 1);
  out.leaf("Hour", 10);
  for (const char* part : {"Minute", "Second", "Millisecond"}) out.leaf(part, 0);
  out.close();
  out.leaf("Creator", "Understudy");
  out.close();
  out.write_identity();
  out.leaf("Creator", "Understudy");
}

void write_fbx_settings(FbxRecords& out, const Bake& bake) {
  const bool z_up = bake.model.z_up;
  const double centimetres = std::round(bake.model.metres_per_unit * 1e6) / 1e4;
  const auto whole = [&out](const char* name, int value) { out.leaf("P", name, "int", "Integer", "", value); };
  const auto real = [&out](const char* name, double value) { out.leaf("P", name, "double", "Number", "", value); };
  out.open("GlobalSettings");
  out.leaf("Version", 1000);
  out.open("Properties70");
  whole("UpAxis", z_up ? 2 : 1);
  whole("UpAxisSign", 1);
  whole("FrontAxis", z_up ? 1 : 2);
  whole("FrontAxisSign", z_up ? -1 : 1);
  whole("CoordAxis", 0);
  whole("CoordAxisSign", 1);
  whole("OriginalUpAxis", z_up ? 2 : 1);
  whole("OriginalUpAxisSign", 1);
  real("UnitScaleFactor", centimetres);
  real("OriginalUnitScaleFactor", centimetres);
  out.leaf("P", "TimeMode", "enum", "", "", fbx_time_mode(bake.fps));
  out.leaf("P", "TimeSpanStart", "KTime", "Time", "", fbx_time(bake, 0));
  out.leaf("P", "TimeSpanStop", "KTime", "Time", "", fbx_time(bake, bake.clips.front().frames - 1));
  real("CustomFrameRate", bake.fps);
  out.close();
  out.close();
}

}  // namespace

std::int64_t fbx_time(const Bake& bake, int frame) { return std::llround(frame * kTicksPerSecond / bake.fps); }

void write_fbx_header(FbxRecords& out, const Bake& bake) {
  write_fbx_provenance(out);
  write_fbx_settings(out, bake);
  out.open("Documents");
  out.leaf("Count", 1);
  out.open("Document", std::int64_t{1}, "Scene", "Scene");
  out.open("Properties70");
  out.leaf("P", "SourceObject", "object", "", "");
  out.leaf("P", "ActiveAnimStackName", "KString", "", "", bake.clips.front().name);
  out.close();
  out.leaf("RootNode", std::int64_t{0});
  out.close();
  out.close();
  out.open("References");
  out.close();
}

}  // namespace understudy
