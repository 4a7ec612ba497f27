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

void rewrite(TaughtAction& action, TaughtAction changed) {
  Motion motion;
  (void)read_action(action.file, &motion);
  write_atomically(action.file, encode_action(changed, motion));
  action = std::move(changed);
}

}  // namespace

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

std::pair<TaughtAction*, std::size_t> Library::find(const std::string& name) const {
  std::vector<TaughtAction>& all = actions();
  const Words words = name_words(name);
  const auto known = files_.find(words);
  if (known == files_.end()) return {nullptr, 0};
  TaughtAction& action = *std::ranges::find(all, known->second, &TaughtAction::file);
  return {&action, std::ranges::find(action.names, words, name_words) - action.names.begin()};
}

void Library::drop(TaughtAction& action, std::size_t name) {
  const auto known = files_.find(name_words(action.names[name]));
  if (action.names.size() == 1) {
    std::error_code error;
    std::filesystem::remove(action.file, error);
    if (error) throw InputError(shown(action.file) + ": cannot be removed: " + error.message());
    actions_->erase(actions_->begin() + (&action - actions_->data()));
  } else {
    TaughtAction fewer = action;
    fewer.names.erase(fewer.names.begin() + static_cast<std::ptrdiff_t>(name));
    fewer.meanings.erase(fewer.meanings.begin() + static_cast<std::ptrdiff_t>(name));
    rewrite(action, std::move(fewer));
  }
  files_.erase(known);
  contents_.reset();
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
    for (auto old = find(name); old.first != nullptr; old = find(name), replaced = true) drop(*old.first, old.second);
    files_.emplace(name_words(name), action.file);
  }
  actions_->push_back(std::move(action));
  contents_.reset();
  return replaced;
}

void Library::rename(const std::string& name, const std::string& new_name, const Row& meaning) {
  const std::scoped_lock lock(mutex_);
  check_action_name(new_name);
  const auto [action, place] = find(name);
  if (action == nullptr) throw InputError("no action was taught as " + in_quotes(name));
  if (name_words(new_name) != name_words(name) && find(new_name).first != nullptr)
    throw InputError("an action is already taught as " + in_quotes(new_name));
  TaughtAction renamed = *action;
  renamed.names[place] = new_name;
  renamed.meanings[place] = meaning;
  rewrite(*action, std::move(renamed));
  files_.erase(files_.find(name_words(name)));
  files_.emplace(name_words(new_name), action->file);
  contents_.reset();
}

void Library::remove(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  const auto [action, place] = find(name);
  if (action == nullptr) throw InputError("no action was taught as " + in_quotes(name));
  drop(*action, place);
}

}  // namespace understudy
