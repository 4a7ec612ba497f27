#include "core/language/vocabulary.h"

#include <algorithm>
#include <charconv>
#include <fstream>
#include <numeric>
#include <set>

#include "core/language/stems.h"

namespace understudy {
namespace {

constexpr const char* kMeanings = "vocabulary.meanings";
constexpr float kCosineShare = 0.7F;  // Of a score. The cosine alone takes "flips the wok" for a flip.
constexpr float kVerbStress = 1.4F;

std::vector<std::string_view> cut_at(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  parts.reserve(std::ranges::count(text, separator) + 1);
  for (std::size_t at = 0; at <= text.size(); at += parts.back().size() + 1) {
    parts.push_back(text.substr(at, text.find(separator, at) - at));
  }
  return parts;
}

int place_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return static_cast<int>((std::ranges::find(names, name) - names.begin()) % std::ssize(names));
}

int whole_number(std::string_view digits) {
  int number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

/// Less for each word that only one of two phrases has. Articles, owners and sides count for nothing.
int agreement(Phrase a, Phrase b) {
  const auto lacking = [](Phrase from, Phrase in) {
    return std::ranges::count_if(from, [in](const std::string& word) {
      const auto same = [stem = stem_of(word)](const std::string& other) { return stem_of(other) == stem; };
      const bool sided = is_one_of(word, "left right") && has_word(in, "left right");
      return !sided && !is_one_of(word, "a an the your his her their do") && std::ranges::none_of(in, same);
    });
  };
  return -static_cast<int>(lacking(a, b) + 2 * lacking(b, a));
}

}  // namespace

Vocabulary::Vocabulary(Weights planner, const std::filesystem::path& text_model, const std::filesystem::path& familiar)
    : weights_(std::move(planner)) {
  std::ifstream list(familiar);
  for (std::string word; list >> word;) familiar_.insert(stem_of(word));
  std::error_code ignored;
  if (std::filesystem::exists(text_model / "model.safetensors", ignored)) model_.emplace(text_model);
  for (const std::string_view line : cut_at(weights_.text("vocabulary.actions"), '\n')) {
    const std::vector<std::string_view> fields = cut_at(line, '\t');
    if (fields.size() != 5) weights_.reject("its list of actions is amiss");
    actions_.push_back({std::string(fields[0]),
                        static_cast<ActionKind>(place_among(fields[1], {"once", "loop", "hold"})),
                        static_cast<ActionPart>(place_among(fields[2], {"body", "arms", "left", "right", "head"})),
                        fields[3] == "seat", whole_number(fields[4])});
  }
  // Each run of letters between two spaces is read once, however many wordings have it.
  struct Run {
    Words words;
    Words stems;
    int uses = 0;
  };
  std::unordered_map<std::string_view, Run> runs;
  const std::vector<std::string_view> lines = cut_at(weights_.text("vocabulary.wordings"), '\n');
  wordings_.reserve(lines.size());
  for (const std::string_view line : lines) {
    const std::vector<std::string_view> fields = cut_at(line, '\t');
    const int index = static_cast<int>(wordings_.size());
    if (fields.size() < 3) weights_.reject("its list of wordings is amiss");
    Wording& wording = wordings_.emplace_back(Wording{std::string(fields[0]), std::string(fields[1]), {}, {}});
    for (const std::string_view text : cut_at(fields[0], ' ')) {
      const auto [place, fresh] = runs.try_emplace(text);
      Run& run = place->second;
      if (fresh) run.stems = stems_of(run.words = plain_words(text));
      ++run.uses;
      for (const std::string& stem : run.stems) {
        if (std::ranges::find(wording.stems, stem) == wording.stems.end()) wording.stems.push_back(stem);
      }
    }
    for (const std::string_view field : std::span(fields).subspan(2)) {
      const int action = wording.actions.emplace_back(whole_number(field));
      if (action < 0 || action >= std::ssize(actions_)) weights_.reject("its list of wordings is amiss");
      actions_[action].wordings.push_back(index);
    }
    for (const std::string& stem : wording.stems) usage_[stem].wordings.push_back(index);
    if (!wording.stems.empty()) ++usage_[wording.stems.front()].openings;
  }
  for (const auto& entry : runs) {
    for (const std::string& word : entry.second.words) spellings_[word] += entry.second.uses;
  }
  masses_.resize(wordings_.size());
  for (const auto& [stem, usage] : usage_) {
    const float weight = rarity(stem);
    for (const int index : usage.wordings) masses_[index] += weight;
  }
}

Row Vocabulary::title_embedding(int action) const {
  Row embedding(2 * kSentenceWidth);
  weights_.read_rows("vocabulary.titles", action, {embedding.data(), static_cast<std::size_t>(embedding.size())});
  return embedding;
}

int Vocabulary::uses(const std::string& stem) const {
  const auto found = usage_.find(stem);
  return found == usage_.end() ? 0 : static_cast<int>(found->second.wordings.size());
}

int Vocabulary::openings(const std::string& stem) const {
  const auto found = usage_.find(stem);
  return found == usage_.end() ? 0 : found->second.openings;
}

float Vocabulary::rarity(const std::string& stem) const {
  return std::log(static_cast<float>(wordings_.size() + 10) / static_cast<float>(uses(stem) + 5));
}

std::optional<int> Vocabulary::exactly(Phrase words) const {
  const Words stems = stems_of(words);
  const auto found = stems.empty() ? usage_.end() : usage_.find(stems.front());
  if (found == usage_.end()) return std::nullopt;
  // "Jump" and "jump forward" have the same telling words, so the others settle it.
  std::optional<int> best;
  std::tuple<int, bool, int> most;
  for (const int index : found->second.wordings) {
    if (!std::ranges::is_permutation(wordings_[index].stems, stems)) continue;
    const std::tuple merit(agreement(words, plain_words(wordings_[index].text)), wordings_[index].plain.empty(),
                           static_cast<int>(wordings_[index].actions.size()));
    if (best && merit <= most) continue;
    best = index;
    most = merit;
  }
  return best;
}

std::optional<int> Vocabulary::titled(Phrase words) const {
  const Words stems = stems_of(words);
  const auto found = stems.empty() ? usage_.end() : usage_.find(stems.front());
  if (found == usage_.end()) return std::nullopt;
  for (const int index : found->second.wordings) {
    const Wording& wording = wordings_[index];
    if (wording.stems == stems && wording.text == actions_[wording.actions.front()].title &&
        std::ranges::equal(plain_words(wording.text), words))
      return index;
  }
  return std::nullopt;
}

Row Vocabulary::overlaps(const Words& stems) const {
  Row shared = Row::Zero(std::ssize(wordings_));
  float mass = 0;
  for (const std::string& stem : stems) {
    const float weight = rarity(stem);
    // The first telling word is mostly the verb.
    const float stress = &stem == stems.data() ? kVerbStress : 1;
    mass += (2 * stress - 1) * weight;
    if (const auto found = usage_.find(stem); found != usage_.end()) {
      for (const int index : found->second.wordings) shared[index] += stress * weight;
    }
  }
  return (2 * shared.array() / (Row::Map(masses_.data(), shared.size()).array() + mass + 1e-6F)).min(1);
}

Row Vocabulary::cosines(const Row& meaning) const {
  std::call_once(packed_->once, [this] {
    packed_->meanings.emplace(read_matrix(weights_, kMeanings, static_cast<int>(wordings_.size()), kSentenceWidth),
                              Row(), Precision::Fast);
  });
  return (*packed_->meanings)(meaning);
}

bool Vocabulary::is_upper(const Wording& wording) const {
  const auto upper = [this](int action) { return actions_[action].part != ActionPart::Body; };
  return 2 * std::ranges::count_if(wording.actions, upper) >= std::ssize(wording.actions);
}

Row Vocabulary::word_meaning(const std::string& word) const {
  if (!model_) return {};
  // All adverbs are alike to the model, so their adjectives stand for them.
  for (const std::string& form : is_adverb(word) ? adjective_forms(word) : base_forms(word)) {
    if (Row meaning = model_->word_meaning(form); meaning.size() > 0) return meaning;
  }
  return {};
}

std::vector<Match> Vocabulary::nearest(Phrase words, std::size_t count, bool upper) const {
  int same = exactly(words).value_or(-1);
  if (same >= 0 && upper && !is_upper(wordings_[same])) same = -1;
  if (same >= 0 && count == 1) return {{same, 1, 1}};
  const Row shared = overlaps(stems_of(words));
  const Row alike = model_ ? cosines(model_->meaning(spaced_out(words))) : shared;
  Row scores = (kCosineShare * alike + (1 - kCosineShare) * shared).cwiseMin(0.99F);
  if (same >= 0) scores[same] = 1;
  constexpr float kTaken = -2;
  std::vector<Match> best;
  std::set<int> seen;
  for (int index = 0; best.size() < count && scores.maxCoeff(&index) > kTaken; scores[index] = kTaken) {
    const Wording& wording = wordings_[index];
    if ((!upper || is_upper(wording)) && seen.insert(wording.actions.front()).second)
      best.push_back({index, scores[index], index == same ? 1 : alike[index]});
  }
  return best;
}

Row Vocabulary::stored_embedding(std::string_view text) const {
  const auto wording = std::ranges::find(wordings_, text, &Wording::text);
  if (wording == wordings_.end()) return {};
  if (const int action = wording->actions.front(); actions_[action].title == text) return title_embedding(action);
  if (has_word(plain_words(text), "left right")) return {};
  Row embedding = Row::Zero(2L * kSentenceWidth);
  weights_.read_rows(kMeanings, static_cast<int>(wording - wordings_.begin()), {embedding.data(), kSentenceWidth});
  return embedding;
}

Row Vocabulary::embedding_by_words(std::string_view text) const {
  Row embedding = Row::Zero(2L * kSentenceWidth);
  const Match match = nearest(plain_words(text), 1).front();
  if (match.score > 0) weights_.read_rows(kMeanings, match.wording, {embedding.data(), kSentenceWidth});
  return embedding;
}

}  // namespace understudy
