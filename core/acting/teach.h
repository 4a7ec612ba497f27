#pragma once

#include "core/base/progress.h"
#include "core/library/library.h"

namespace understudy {

/// Puts a clip in the library under these names. Gives whether it took a name over. Throws InputError.
bool teach(Library& library, const Vocabulary& vocabulary, const Motion& clip, const std::vector<std::string>& names);

/// "Sword_Slash-02.fbx" gives "Sword Slash 02", and "jumpBack.bvh" gives "jump Back".
[[nodiscard]] std::string name_from_file(const std::filesystem::path& file);

struct FolderTaught {
  int taught = 0;
  std::vector<std::string> skipped;  ///< For each file, its name and the cause.
};

/// Teaches each motion file in a folder and those within it, under its own name. `read` throws InputError for a bad
/// one. Throws InputError if there is none.
FolderTaught teach_folder(Library& library, const Vocabulary& vocabulary, const std::filesystem::path& folder,
                          const std::function<Motion(const std::filesystem::path&)>& read,
                          const Progress& progress = {});

void rename_taught(Library& library, const Vocabulary& vocabulary, const std::string& name,
                   const std::string& new_name);

}  // namespace understudy
