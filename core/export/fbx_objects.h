#pragma once

#include <map>

#include "core/export/fbx_records.h"
#include "core/figure/model.h"

namespace understudy {

using FbxId = std::int64_t;

/// An FBX file's objects as they are written, and the links between them.
class FbxObjects {
 public:
  FbxRecords out;

  /// Declares how many objects there will be of each type. The numbers are filled in by write_connections().
  void write_definitions();
  /// Starts an object, whose records follow until out.close().
  FbxId open(const std::string& record, std::string_view name, std::string_view type, std::string_view subtype);
  /// `property` is the parent's, or empty for the parent itself.
  void link(FbxId child, FbxId parent, std::string_view property = {}) { links_.push_back({child, parent, property}); }
  void write_triple(const char* name, const char* type, const Vec3& value);
  void write_number(const char* name, double value) { out.leaf("P", name, "Number", "", "A", value); }
  void write_connections();

 private:
  struct Link {
    FbxId child;
    FbxId parent;
    std::string_view property;
  };
  struct Tally {
    std::size_t offset = 0;  ///< Of its number in the file.
    std::size_t count = 0;
  };

  FbxId last_id_ = 1000000;
  std::vector<Link> links_;
  std::map<std::string, Tally> tallies_;  ///< By type; the total is under the empty name.
};

/// Writes each node's geometry, skin, blend shapes and materials, and the pose that the skins are bound in. `ids` has
/// each node's object.
void write_fbx_shapes(FbxObjects& objects, const Model& model, const std::vector<FbxId>& ids);

}  // namespace understudy
