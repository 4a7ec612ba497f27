#include "ui/session/notifier.h"

namespace understudy {

void Notifier::watch(unsigned changes, std::function<void()> watcher) {
  watcher();
  watchers_.emplace_back(changes, std::move(watcher));
}

void Notifier::forget_watchers() {
  watchers_.clear();
  listener_ = nullptr;
}

void Notifier::notify(unsigned changes) const {
  for (const auto& [watched, watcher] : watchers_) {
    if ((watched & changes) != 0) watcher();
  }
}

void Notifier::notice(const std::string& text) const {
  if (listener_) listener_(text);
}

}  // namespace understudy
