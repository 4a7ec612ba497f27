#pragma once

#include <condition_variable>
#include <filesystem>
#include <map>
#include <mutex>
#include <thread>

#include "core/acting/catalogue.h"
#include "core/director/stage.h"

namespace understudy {

/// The motion of each action, for the browser to show. It is rehearsed on another thread when first asked for, and
/// kept in a folder from one run to the next. Only the latest few hundred are held in memory.
class PreviewStore {
 public:
  PreviewStore(std::shared_ptr<const Models> models, std::filesystem::path folder);
  PreviewStore(const PreviewStore&) = delete;
  PreviewStore& operator=(const PreviewStore&) = delete;
  ~PreviewStore();

  /// Null until it is ready: ask again. It has no frames if a taught action cannot be read.
  [[nodiscard]] std::shared_ptr<const Motion> find(const Listed& action);
  /// For when the library has changed.
  void forget();
  /// While gentle, the thread mostly rests, and leaves the processor to the live actor.
  void set_gentle(bool on);

 private:
  using Name = std::pair<std::string, bool>;  ///< And whether it is taught.
  struct Held {
    std::shared_ptr<const Motion> motion;
    long asked = 0;
  };

  void run();
  [[nodiscard]] Motion taught_motion(const std::string& name) const;
  [[nodiscard]] Motion learned_motion(const std::string& title) const;

  std::shared_ptr<const Models> models_;
  std::filesystem::path folder_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::map<Name, Held> held_;  ///< With no motion while it is wanted.
  long askings_ = 0;
  bool gentle_ = false;
  bool closing_ = false;
  std::thread thread_;
};

/// In the user's cache folder, and another for other weights.
[[nodiscard]] std::filesystem::path preview_folder();

}  // namespace understudy
