#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace understudy {

/// Tells widgets what has changed in a session, and tells the user what they should know.
class Notifier {
 public:
  enum Change : unsigned {
    kFrame = 1,      ///< The playhead, the range, or what is drawn.
    kTransport = 2,  ///< Also divergence and autoplay.
    kTakes = 4,      ///< Also keys, the path, cameras, and which segment or joint is selected.
    kProps = 8,      ///< Also which is selected.
    kQueue = 16,
    kParameters = 32,
    kDocument = 64,  ///< The path, the history, whether it is saved.
    kEverything = 127,
  };

  /// Calls `watcher` now, and after each of the given changes.
  void watch(unsigned changes, std::function<void()> watcher);
  void on_notice(std::function<void(const std::string&)> listener) { listener_ = std::move(listener); }
  void forget_watchers();

  void notify(unsigned changes) const;
  void notice(const std::string& text) const;

 private:
  std::vector<std::pair<unsigned, std::function<void()>>> watchers_;
  std::function<void(const std::string&)> listener_;
};

}  // namespace understudy
