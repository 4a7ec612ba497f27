#include "core/export/fbx_objects.h"

namespace understudy {

void FbxObjects::write_definitions() {
  const auto write_count = [this](const char* type, std::size_t count) {
    out.leaf("Count", 0);
    tallies_[type] = {out.size() - sizeof(std::int32_t), count};
  };
  out.open("Definitions");
  out.leaf("Version", 100);
  write_count("", 1);
  for (const char* type :
       {"GlobalSettings", "Model", "NodeAttribute", "Geometry", "Material", "Texture", "Video", "Deformer", "Pose",
        "AnimationStack", "AnimationLayer", "AnimationCurveNode", "AnimationCurve"}) {
    out.open("ObjectType", type);
    write_count(type, tallies_.size() == 1 ? 1 : 0);
    out.close();
  }
  out.close();
}

FbxId FbxObjects::open(const std::string& record, std::string_view name, std::string_view type,
                       std::string_view subtype) {
  ++tallies_.at(record).count;
  ++tallies_.at("").count;
  // A zero would end the name early.
  out.open(record, ++last_id_, std::string(name.substr(0, name.find('\0'))) + '\0' + '\1' + std::string(type), subtype);
  return last_id_;
}

void FbxObjects::write_triple(const char* name, const char* type, const Vec3& value) {
  out.leaf("P", name, type, "", "A", double{value.x()}, double{value.y()}, double{value.z()});
}

void FbxObjects::write_connections() {
  for (const auto& entry : tallies_) out.patch(entry.second.offset, entry.second.count);
  out.open("Connections");
  for (const auto& [child, parent, property] : links_) {
    if (property.empty()) {
      out.leaf("C", "OO", child, parent);
    } else {
      out.leaf("C", "OP", child, parent, property);
    }
  }
  out.close();
}

}  // namespace understudy
