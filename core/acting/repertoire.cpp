#include "core/acting/repertoire.h"

#include <algorithm>

#include "core/acting/improvising.h"
#include "core/acting/source.h"
#include "core/base/error.h"

namespace understudy {

std::string Act::understood() const {
  std::string text;
  for (const Performance& phase : phases) text += (text.empty() ? "" : "; then ") + phase.understood;
  return text;
}

std::optional<float> Act::length() const {
  float seconds = 0;
  for (const Performance& phase : phases) {
    const std::optional<float> own = phase.length();
    if (!own) return std::nullopt;
    seconds += *own;
  }
  return seconds;
}

float Act::needs() const {
  constexpr float kGlimpse = 1.5F;  // Seconds of an action that has no end.
  const Performance& first = phases.front();
  if (phases.size() == 1 && first.times <= 1 && !first.steps && !first.metres && !first.turn) return 0;
  float seconds = 0;
  for (const Performance& phase : phases)
    seconds += phase.length().value_or(kGlimpse) + (&phase == &phases.back() ? 0 : phase.stopping());
  return seconds;
}

Repertoire::Entry& Repertoire::entry(const std::string& prompt) {
  constexpr std::size_t kMostRemembered = 200;
  if (entries_.size() >= kMostRemembered && !entries_.contains(prompt)) entries_.clear();
  return entries_[prompt];
}

Resources Repertoire::resources() const {
  static const Trials none;
  return {planner_, anatomy_, *taught_, hard_ != nullptr ? *hard_ : none};
}

const EncodedPrompt& Repertoire::encoded(const std::string& prompt) {
  Entry& known = entry(prompt);
  if (!known.encoded) known.encoded = planner_.encode(prompt, Precision::Fast);
  return *known.encoded;
}

std::span<const TaughtName> Repertoire::taught() {
  if (library_ != nullptr && taught_ != library_->contents()) {
    taught_ = library_->contents();
    entries_.clear();
  }
  return taught_->names;
}

const PromptReading& Repertoire::reading(const std::string& prompt) {
  const Matcher matcher(planner_.vocabulary(), taught());
  Entry& known = entry(prompt);
  if (known.reading) return *known.reading;
  known.reading = read_prompt(prompt, matcher);
  if (better_improvised(prompt, *known.reading, resources())) known.reading = improvisation_of(prompt, *known.reading);
  return *known.reading;
}

std::shared_ptr<const Act> Repertoire::act(const std::string& prompt, const Casting& casting) {
  const PromptReading& read = reading(prompt);
  std::shared_ptr<const Act>& known =
      entry(prompt)
          .acts[{casting.seed, casting.speed, casting.size, casting.seated, casting.under_way, casting.boldness}];
  if (known) return known;
  Act made{{}, read.notices};
  for (const Phase& phase : read.phases) {
    try {
      made.phases.push_back(cast_phase(phase, resources(), casting));
    } catch (const InputError& error) {
      made.notices.emplace_back(error.what());
      made.phases.push_back(cast_phase({}, resources(), casting));
    }
    made.notices.insert(made.notices.end(), made.phases.back().notices.begin(), made.phases.back().notices.end());
  }
  return known = std::make_shared<const Act>(std::move(made));
}

std::shared_ptr<const Act> Repertoire::overlay(const std::string& prompt, std::uint64_t seed) {
  const PromptReading read = read_prompt(prompt, Matcher(planner_.vocabulary(), taught()));
  Phase phase;
  std::string understood;
  for (const Phase& part : read.phases) {
    if (part.main.sureness == Asked::Sureness::Unknown) continue;
    phase.layers.push_back(part.main);
    phase.layers.insert(phase.layers.end(), part.layers.begin(), part.layers.end());
    understood += (understood.empty() ? "" : " + ") + describe(part);
  }
  Act made{{}, read.notices};
  try {
    made.phases.push_back(cast_phase(phase, resources(), {seed}));
  } catch (const InputError& error) {
    made.phases.emplace_back().notices = {error.what()};
  }
  made.phases[0].understood = understood;
  made.notices.insert(made.notices.end(), made.phases[0].notices.begin(), made.phases[0].notices.end());
  return std::make_shared<const Act>(std::move(made));
}

Line Repertoire::way_down_to(const Row& pose) { return way_down(pose, resources()); }

std::shared_ptr<const GaitLoop> Repertoire::loop(const std::string& prompt, std::uint64_t seed) {
  constexpr std::uint64_t kOtherSeeds = 8;
  constexpr float kScurrying = 0.55F;  // m/s.
  std::shared_ptr<const Act> made = act(prompt, {seed});
  // One performance of a crawl hardly gets along, and another is too hasty to be steered.
  const auto serves = [](const Performance& crawl) {
    return crawl.is_gait() && crawl.traits.velocity.norm() < kScurrying;
  };
  const Line& line = made->phases.front().line;
  const bool crawls = line.lead.rows() == 0 && is_low(decode_pose(line.at(0).data(), {}));
  for (std::uint64_t other = 1; crawls && other <= kOtherSeeds && !serves(made->phases.front()); ++other) {
    const std::shared_ptr<const Act> instead = act(prompt, {seed + other});
    if (serves(instead->phases.front()) || !made->phases.front().is_gait()) made = instead;
  }
  std::shared_ptr<const GaitLoop>& known = entry(prompt).loops[seed];
  if (!known && made->phases.size() == 1 && made->phases.front().is_gait())
    known = std::make_shared<const GaitLoop>(made->phases.front());
  return known;
}

std::shared_ptr<const GaitLoop> Repertoire::walk_in(const std::string& manner, std::uint64_t seed) {
  if (manner.empty()) return nullptr;
  const std::optional<Asked> gait = manner_reading(manner).gait;
  // Some performances of a styled walk hardly get along, or go sideways.
  constexpr std::uint64_t kPerformances = 4;
  for (std::uint64_t other = 0; gait && other < kPerformances; ++other) {
    std::shared_ptr<const GaitLoop> styled = loop(gait->wording, seed + other);
    if (styled && !styled->low() && std::abs(styled->bearing()) < kPi / 4) return styled;
  }
  return nullptr;
}

bool Repertoire::has_manner(const std::string& gait, const std::string& manner) {
  if (gait.empty() || manner.empty()) return false;
  const std::optional<Asked> styled = manner_reading(manner).gait;
  const Asked& own = reading(gait).phases.front().main;
  return styled && !own.taught && std::ranges::find_first_of(own.actions, styled->actions) != own.actions.end();
}

const MannerReading& Repertoire::manner_reading(const std::string& manner) {
  const Matcher matcher(planner_.vocabulary(), taught());
  Entry& known = entry(manner);
  if (!known.manner) known.manner = read_manner(manner, matcher);
  return *known.manner;
}

Demeanour Repertoire::mood_of(const std::string& manner, std::uint64_t seed) {
  if (manner.empty()) return {};
  const std::shared_ptr<const GaitLoop> styled = walk_in(manner, seed);
  Demeanour mood =
      styled ? demeanour_between(loop("walk", seed)->performance().line, styled->performance().line) : Demeanour();
  const MannerReading& said = manner_reading(manner);
  if (said.tempo != 1) mood.tempo = said.tempo;
  mood.swing = said.size;
  return mood;
}

std::shared_ptr<const std::vector<Source>> Repertoire::rehearsals(const std::string& wording, std::uint64_t seed) {
  std::shared_ptr<const std::vector<Source>>& known = entry(wording).sources[seed];
  if (known) return known;
  std::vector<Source> sources;
  for (const int index : asked_as(wording, resources()).actions) sources.push_back(rehearsed(index, resources(), seed));
  return known = std::make_shared<const std::vector<Source>>(std::move(sources));
}

}  // namespace understudy
