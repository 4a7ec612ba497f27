#include "core/library/library.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "core/base/error.h"
#include "core/base/system.h"
#include "core/io/files.h"

namespace understudy {
namespace {

constexpr const char* kEnding = ".action";

void erase_name(TaughtAction& action, std::size_t name) {
  action.names.erase(action.names.begin() + static_cast<std::ptrdiff_t>(name));
  action.meanings.erase(action.meanings.begin() + static_cast<std::ptrdiff_t>(name));
}

void rewrite(TaughtAction& action, TaughtAction changed) {
  Motion motion;
  (void)read_action(action.file, &motion);
  write_atomically(action.file, encode_action(changed, motion));
  action = std::move(changed);
}

}  // namespace

/// The sole right to change the folder, with what is known of it brought up to date.
class Library::Turn {
 public:
  explicit Turn(Library& library) : library_(library), lock_(library.folder_, FileLock::IfTaken::Wait) {
    std::error_code ignored;
    if (std::filesystem::last_write_time(library.folder_, ignored) == library.stamp_) return;
    library.actions_.reset();
    library.files_.clear();
    library.problems_.clear();
    library.contents_.reset();
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  /// The system's own stamps are too coarse to tell two quick changes apart.
  ~Turn() {
    std::error_code error;
    std::filesystem::last_write_time(library_.folder_, std::filesystem::file_time_type::clock::now(), error);
    if (!error) library_.stamp_ = std::filesystem::last_write_time(library_.folder_, error);
  }

 private:
  Library& library_;
  FileLock lock_;
};

std::filesystem::path default_library_folder() {
  const std::filesystem::path data = user_data_folder();
  return data.empty() ? data : data / "understudy" / "actions";
}

void check_action_name(const std::string& name) {
  if (name.size() > kLongestActionName)
    throw InputError(fmt::format("the name {} is longer than {} bytes", in_quotes(name), kLongestActionName));
  if (name_words(name).empty()) throw InputError("the name " + in_quotes(name) + " has no letter or digit");
  if (std::ranges::any_of(name, [](unsigned char c) { return c < ' '; }))
    throw InputError("the name " + in_quotes(name) + " must be one line of text");
}

std::vector<TaughtAction>& Library::actions() const {
  if (actions_) return *actions_;
  std::vector<std::filesystem::path> paths;
  std::error_code error;
  for (std::filesystem::directory_iterator at(folder_, error), end; !error && at != end; at.increment(error)) {
    // A hidden file is a draft that a crash left.
    if (at->path().extension() == kEnding && !at->path().filename().string().starts_with('.'))
      paths.push_back(at->path());
  }
  std::ranges::sort(paths, {}, [](const std::filesystem::path& path) -> const std::string& { return path.native(); });
  actions_.emplace();
  for (const std::filesystem::path& path : paths) {
    try {
      for (const std::string& name : actions_->emplace_back(read_action(path)).names)
        files_.emplace(name_words(name), path);
    } catch (const InputError& problem) {
      problems_.emplace_back(problem.what());
    }
  }
  return *actions_;
}

std::shared_ptr<const Library::Contents> Library::contents() const {
  const std::scoped_lock lock(mutex_);
  if (contents_) return contents_;
  Contents fresh{actions(), {}, problems_};
  for (TaughtAction& action : fresh.actions) {
    for (std::size_t i = action.names.size(); i-- > 0;) {
      if (owner_of(action.names[i]) != action.file) erase_name(action, i);
    }
  }
  std::erase_if(fresh.actions, [](const TaughtAction& action) { return action.names.empty(); });
  for (int index = 0; index < std::ssize(fresh.actions); ++index) {
    const TaughtAction& action = fresh.actions[index];
    for (std::size_t i = 0; i < action.names.size(); ++i) {
      Words words = name_words(action.names[i]);
      if (words.empty()) continue;
      fresh.names.push_back({std::move(words), action.meanings[i], index, action.part != ActionPart::Body,
                             action.kind != ActionKind::Once});
    }
  }
  return contents_ = std::make_shared<const Contents>(std::move(fresh));
}

std::filesystem::path Library::owner_of(const std::string& name) const {
  const auto [first, end] = files_.equal_range(name_words(name));
  const auto newest = std::max_element(first, end, [](const auto& a, const auto& b) {
    std::error_code ignored;
    return std::filesystem::last_write_time(a.second, ignored) < std::filesystem::last_write_time(b.second, ignored);
  });
  return newest == end ? std::filesystem::path() : newest->second;
}

std::pair<TaughtAction*, std::size_t> Library::find(const std::string& name) const {
  std::vector<TaughtAction>& all = actions();
  const Words words = name_words(name);
  const std::filesystem::path file = owner_of(name);
  if (file.empty()) return {nullptr, 0};
  TaughtAction& action = *std::ranges::find(all, file, &TaughtAction::file);
  return {&action, std::ranges::find(action.names, words, name_words) - action.names.begin()};
}

void Library::drop(TaughtAction& action, std::size_t name) {
  auto known = files_.lower_bound(name_words(action.names[name]));
  while (known->second != action.file) ++known;
  if (action.names.size() == 1) {
    std::error_code error;
    std::filesystem::remove(action.file, error);
    if (error) throw InputError(shown(action.file) + ": cannot be removed: " + error.message());
    actions_->erase(actions_->begin() + (&action - actions_->data()));
  } else {
    TaughtAction fewer = action;
    erase_name(fewer, name);
    rewrite(action, std::move(fewer));
  }
  files_.erase(known);
  contents_.reset();
}

bool Library::drop_all(const std::string& name) {
  bool any = false;
  for (auto old = find(name); old.first != nullptr; old = find(name), any = true) drop(*old.first, old.second);
  return any;
}

bool Library::add(TaughtAction action, const Motion& motion) {
  const std::scoped_lock lock(mutex_);
  if (action.names.empty() || action.names.size() > kMostNames)
    throw InputError(fmt::format("an action has from 1 to {} names", kMostNames));
  for (std::size_t i = 0; i < action.names.size(); ++i) {
    check_action_name(action.names[i]);
    if (std::ranges::count(action.names, name_words(action.names[i]), name_words) > 1)
      throw InputError("the name " + in_quotes(action.names[i]) + " is given twice");
  }
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw InputError(shown(folder_) + ": the library cannot be made: " + error.message());
  const Turn turn(*this);
  (void)actions();
  const std::string bytes = encode_action(action, motion);
  for (std::size_t number = std::hash<std::string>()(bytes);
       action.file.empty() || std::filesystem::exists(action.file, error); ++number) {
    action.file = folder_ / fmt::format("{:016x}{}", number, kEnding);
  }
  // The old action goes only once the new one is safe.
  write_atomically(action.file, bytes);
  bool replaced = false;
  for (const std::string& name : action.names) {
    replaced = drop_all(name) || replaced;
    files_.emplace(name_words(name), action.file);
  }
  actions_->push_back(std::move(action));
  contents_.reset();
  return replaced;
}

void Library::rename(const std::string& name, const std::string& new_name, const Row& meaning) {
  const std::scoped_lock lock(mutex_);
  check_action_name(new_name);
  const Turn turn(*this);
  const auto [action, place] = find(name);
  if (action == nullptr) throw InputError("no action was taught as " + in_quotes(name));
  if (name_words(new_name) != name_words(name) && find(new_name).first != nullptr)
    throw InputError("an action is already taught as " + in_quotes(new_name));
  TaughtAction renamed = *action;
  renamed.names[place] = new_name;
  renamed.meanings[place] = meaning;
  rewrite(*action, std::move(renamed));
  const std::filesystem::path file = action->file;
  std::erase_if(files_,
                [&, words = name_words(name)](const auto& use) { return use.first == words && use.second == file; });
  drop_all(name);
  files_.emplace(name_words(new_name), file);
  contents_.reset();
}

void Library::remove(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  const Turn turn(*this);
  if (!drop_all(name)) throw InputError("no action was taught as " + in_quotes(name));
}

}  // namespace understudy
