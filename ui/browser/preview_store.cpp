#include "ui/browser/preview_store.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QDir>
#include <QFileInfo>
#include <QSaveFile>
#include <QStandardPaths>
#include <algorithm>
#include <chrono>

#include "core/base/assets.h"
#include "core/base/error.h"
#include "core/director/models.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

constexpr std::size_t kMostPreviews = 400;
constexpr long kStaleAskings = 200;    ///< What has not been asked for within so many has been scrolled away from.
constexpr float kLongestPreview = 12;  ///< Seconds.

}  // namespace

std::filesystem::path preview_folder() {
  const QFileInfo weights(from_path(assets_folder() / "planner.weights"));
  return to_path(QStandardPaths::writableLocation(QStandardPaths::CacheLocation)) / "rehearsals" /
         (std::to_string(weights.size()) + "-" + std::to_string(weights.lastModified().toSecsSinceEpoch()));
}

PreviewStore::PreviewStore(std::shared_ptr<const Models> models, std::filesystem::path folder)
    : models_(std::move(models)), folder_(std::move(folder)), thread_([this] { run(); }) {}

PreviewStore::~PreviewStore() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

std::shared_ptr<const Motion> PreviewStore::find(const Listed& action) {
  const std::lock_guard lock(mutex_);
  if (held_.size() >= kMostPreviews)
    held_.erase(std::ranges::min_element(held_, {}, [](const auto& entry) { return entry.second.asked; }));
  Held& held = held_[{action.text, action.taught}];
  held.asked = ++askings_;
  if (!held.motion) wake_.notify_one();
  return held.motion;
}

void PreviewStore::forget() {
  const std::lock_guard lock(mutex_);
  held_.clear();
}

void PreviewStore::set_gentle(bool on) {
  const std::lock_guard lock(mutex_);
  gentle_ = on;
}

Motion PreviewStore::taught_motion(const std::string& name) const {
  const std::shared_ptr<const Library::Contents> taught = models_->library->contents();
  Motion motion;
  for (const TaughtAction& action : taught->actions) {
    if (std::ranges::count(action.names, name) > 0) (void)read_action(action.file, &motion);
  }
  return motion;
}

Motion PreviewStore::learned_motion(const std::string& title) const {
  const QByteArray digest = QCryptographicHash::hash(QByteArray::fromStdString(title), QCryptographicHash::Sha1);
  const std::filesystem::path file = folder_ / (digest.toHex().toStdString() + ".action");
  Motion motion;
  try {
    (void)read_action(file, &motion);
    return motion;
  } catch (const InputError&) {  // It is missing or damaged, and is made anew.
    const std::vector<KnownAction>& actions = models_->planner.vocabulary().actions();
    const auto index = std::ranges::find(actions, title, &KnownAction::title) - actions.begin();
    motion = models_->planner.rehearse(static_cast<int>(index), 0);
  }
  // A folder that cannot be written costs only time.
  QSaveFile copy(from_path(file));
  if (QDir().mkpath(from_path(folder_)) && copy.open(QFile::WriteOnly)) {
    copy.write(QByteArray::fromStdString(encode_action({{title}, {Row()}}, motion)));
    copy.commit();
  }
  return motion;
}

void PreviewStore::run() {
  constexpr int kGentleRest = 4;  // Times as long as the work.
  std::unique_lock lock(mutex_);
  const auto is_wanted = [this](const auto& entry) {
    return !entry.second.motion && askings_ - entry.second.asked < kStaleAskings;
  };
  while (true) {
    wake_.wait(lock, [&] { return closing_ || std::ranges::any_of(held_, is_wanted); });
    if (closing_) return;
    const Name name = std::ranges::max_element(held_, {}, [&](const auto& entry) {
                        return is_wanted(entry) ? entry.second.asked : 0;
                      })->first;
    lock.unlock();
    const auto began = std::chrono::steady_clock::now();
    Motion motion;
    try {
      motion = name.second ? taught_motion(name.first) : learned_motion(name.first);
    } catch (const std::exception&) {
      motion = {};
    }
    motion.poses.resize(std::min(motion.frames(), static_cast<int>(kLongestPreview * motion.fps)));
    motion.poses.shrink_to_fit();
    const auto took = std::chrono::steady_clock::now() - began;
    lock.lock();
    if (const auto held = held_.find(name); held != held_.end())
      held->second.motion = std::make_shared<const Motion>(std::move(motion));
    if (gentle_) wake_.wait_for(lock, kGentleRest * took, [this] { return closing_; });
  }
}

}  // namespace understudy
