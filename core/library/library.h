#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "core/language/matcher.h"
#include "core/library/action_file.h"

namespace understudy {

/// understudy/actions in the user's XDG data folder; empty if there is no home.
[[nodiscard]] std::filesystem::path default_library_folder();

/// The actions that the user has taught: a folder with one file for each, and no index that a crash could damage.
/// Any thread may use it, and several programs may change it at once.
class Library {
 public:
  /// The library at one moment.
  struct Contents {
    std::vector<TaughtAction> actions;
    std::vector<TaughtName> names;
    std::vector<std::string> problems;  ///< One for each file that was skipped.
  };

  /// With no folder it is empty, and cannot be taught.
  explicit Library(std::filesystem::path folder = {}) : folder_(std::move(folder)) {}

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// Read when first asked for. After each change it is another object.
  [[nodiscard]] std::shared_ptr<const Contents> contents() const;

  // These throw InputError. A name that is taken is refused by `rename`, and taken over by `add`.

  /// Gives whether a name was taken over.
  bool add(TaughtAction action, const Motion& motion);
  void rename(const std::string& name, const std::string& new_name, const Row& meaning);
  /// An action goes with its last name.
  void remove(const std::string& name);

 private:
  class Turn;

  std::vector<TaughtAction>& actions() const;
  /// A crash, or copying files in, can leave a name in two files. It is then the newer one's. Empty if none has it.
  [[nodiscard]] std::filesystem::path owner_of(const std::string& name) const;
  /// The action that has a name, and the name's place; null if none has.
  std::pair<TaughtAction*, std::size_t> find(const std::string& name) const;
  void drop(TaughtAction& action, std::size_t name);
  /// Gives whether any action had the name.
  bool drop_all(const std::string& name);

  std::filesystem::path folder_;
  mutable std::mutex mutex_;
  mutable std::optional<std::vector<TaughtAction>> actions_;
  mutable std::multimap<Words, std::filesystem::path> files_;  ///< By name_words.
  mutable std::vector<std::string> problems_;
  mutable std::shared_ptr<const Contents> contents_;
  std::filesystem::file_time_type stamp_;  ///< The folder's, after the last change that was made here.
};

/// Throws InputError if an action cannot have this name.
void check_action_name(const std::string& name);

}  // namespace understudy
