#include "ui/panels/prompt_bar.h"

#include <QAbstractItemView>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QKeySequence>
#include <QPushButton>
#include <QSettings>
#include <QSizePolicy>
#include <QVBoxLayout>
#include <Qt>

#include "core/acting/catalogue.h"
#include "core/director/models.h"
#include "ui/look/widgets.h"
#include "ui/session/cast_edits.h"
#include "ui/session/direction.h"
#include "ui/session/room_edits.h"

namespace understudy {
namespace {

constexpr int kRememberedPrompts = 100;
constexpr std::size_t kCompletions = 8;
constexpr int kReadingDelay = 40;  ///< Milliseconds, so that a burst of keys is read once.

constexpr std::array kExamplePrompts = {
    "walk like a zombie", "wave with the right hand", "dance",      "throw three punches", "limp while waving",
    "walk backwards",     "do jumping jacks",         "stand still"};

/// Sentences about the props that a room has.
QStringList sentences_for(const std::vector<Prop>& room) {
  const auto named = [&room](PropType type) {
    const auto prop = std::ranges::find(room, type, &Prop::type);
    return prop == room.end() ? QString() : to_qt(prop->name);
  };
  QStringList sentences;
  for (const auto& [type, sentence] : {std::pair{PropType::Person, "shake hands with %1"},
                                       {PropType::Door, "knock on the %1, then go through it"},
                                       {PropType::Item, "pick up the %1"},
                                       {PropType::Sofa, "sneak to the %1, then sit on it wearily"},
                                       {PropType::Bag, "kick the %1 with your left foot"},
                                       {PropType::Chair, "sit on the %1"},
                                       {PropType::Bed, "lie on the %1"}}) {
    if (!named(type).isEmpty()) sentences << QString(sentence).arg(named(type));
  }
  if (!named(PropType::Box).isEmpty() && !named(PropType::Table).isEmpty())
    sentences << QString("put the %1 on the %2").arg(named(PropType::Box), named(PropType::Table));
  return sentences;
}

/// How many of a QString's letters the first bytes of a text make.
int letters_in(std::string_view text, std::size_t bytes) {
  return static_cast<int>(to_qt(text.substr(0, bytes)).size());
}

}  // namespace

PromptBar::PromptBar(Session& session)
    : session_(session),
      line_(new MarkedLine),
      beats_(new BeatRow),
      offers_(new QStringListModel(this)),
      completer_(new QCompleter(offers_, this)),
      history_(QSettings().value("prompts").toStringList()) {
  line_->setObjectName("prompt");
  line_->setToolTip("Enter: act now. Shift+Enter: add to the queue. Up and Down: earlier prompts. Tab: complete.");
  line_->installEventFilter(this);
  setFocusProxy(line_);
  completer_->setWidget(line_);
  completer_->setMaxVisibleItems(kCompletions);
  completer_->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
  completer_->popup()->installEventFilter(this);
  connect(completer_, qOverload<const QString&>(&QCompleter::activated), line_, &QLineEdit::setText);
  connect(line_, &QLineEdit::textEdited, this, [this] { offer_completions(); });

  auto* menu = new QMenu(this);
  connect(menu, &QMenu::aboutToShow, this, [this, menu] { fill_examples(*menu); });
  QPushButton* examples = push_button("Examples", "Prompts to try", [] {});
  connect(examples, &QPushButton::clicked, menu,
          [=] { menu->popup(examples->mapToGlobal(QPoint(0, examples->height()))); });
  QPushButton* go = push_button("Act", "Perform this prompt now (Enter)", [this] { submit(false); });
  go->setProperty("primary", true);
  go->setMinimumWidth(60);
  for (QPushButton* button : {examples, go}) button->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);

  QHBoxLayout* row = row_of({line_, examples, go});
  row->setSpacing(6);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(8, 5, 8, 4);
  column->setSpacing(4);
  column->addLayout(row);
  column->addWidget(beats_);

  typing_.setSingleShot(true);
  typing_.setInterval(kReadingDelay);
  connect(&typing_, &QTimer::timeout, this, [this] { show_reading(); });
  connect(line_, &QLineEdit::textChanged, &typing_, qOverload<>(&QTimer::start));
  beats_->on_clicked = [this](std::size_t index, QPoint place) {
    read_.empty() ? act(examples_.value(static_cast<int>(index))) : offer_readings(index, place);
  };
  session.notifier.watch(Notifier::kProps, [this] {
    const QString whom =
        session_.project.cast_size() > 1 ? to_qt(name_of(session_, session_.project.actor())) : "the actor";
    line_->setPlaceholderText("Tell " + whom + " what to do, such as: walk like a zombie");
    typing_.start();
  });
}

void PromptBar::act(const QString& sentence) {
  line_->setText(sentence);
  submit(false);
}

void PromptBar::show_reading() {
  using Kind = BeatRow::Kind;
  read_ = line_->text().trimmed().isEmpty() ? std::string() : line_->text().toStdString();
  script_ = read_.empty() ? Script() : reading_of(session_, read_);
  std::vector<MarkedLine::Stretch> marks;
  marks.reserve(script_.unread.size());
  for (const TextSpan& span : script_.unread)
    marks.emplace_back(letters_in(read_, span.begin), letters_in(read_, span.end));
  line_->set_marks(std::move(marks));

  std::vector<BeatRow::Chip> chips;
  QStringList remarks;
  if (!script_.refusal.empty()) remarks << to_qt(script_.refusal);
  for (const std::string& notice : script_.notices) remarks << to_qt(notice);
  for (const ScriptBeat& beat : script_.beats) {
    const std::string whose = beat.actor.empty() ? name_of(session_, session_.project.actor()) : beat.actor;
    QStringList tip(to_qt((session_.project.cast_size() > 1 ? whose + ": " : "") + describe(beat.step)));
    for (const std::string& notice : beat.notices) tip << to_qt(notice);
    remarks << tip.mid(1);
    chips.push_back({QString::number(chips.size() + 1) + "  " + tip.front(),
                     tip.join('\n') + "\nClick for other readings.",
                     beat.notices.empty() ? Kind::Beat : Kind::Doubtful});
  }
  if (read_.empty()) {
    examples_ = sentences_for(things_of(session_));
    for (const char* prompt : kExamplePrompts) examples_ << prompt;
    for (const QString& sentence : examples_) chips.push_back({sentence, "Click to have this acted", Kind::Offer});
  }
  beats_->show_chips(std::move(chips), remarks.join('\n'));
}

void PromptBar::offer_readings(std::size_t beat, QPoint place) {
  auto* menu = new QMenu(this);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  const TextSpan span = script_.beats[beat].span;
  for (const Step& other : others_for(session_, read_, script_.beats[beat])) {
    const std::string words = describe(other);
    const QString sentence = to_qt(std::string(read_).replace(span.begin, span.end - span.begin, words));
    menu->addAction(plain_menu_text(to_qt(words)), this, [this, sentence] {
      line_->selectAll();
      line_->insert(sentence);  // Unlike setText, this can be undone.
      completer_->popup()->hide();
      line_->setFocus();
    });
  }
  if (menu->isEmpty()) menu->addAction("No other reading")->setEnabled(false);
  menu->popup(place);
}

void PromptBar::fill_examples(QMenu& menu) {
  menu.clear();
  const auto offer = [&](const QString& prompt) {
    menu.addAction(plain_menu_text(prompt), this, [this, prompt] { act(prompt); });
  };
  for (const char* prompt : kExamplePrompts) offer(prompt);
  menu.addSeparator();
  for (const QString& sentence : sentences_for(things_of(session_))) offer(sentence);
}

void PromptBar::offer_completions() {
  const Models& models = *session_.models;
  QStringList offers;
  for (const std::string& prompt :
       completions(line_->text().toStdString(), kCompletions, models.planner.vocabulary(), *models.library->contents()))
    offers << to_qt(prompt);
  offers_->setStringList(offers);
  if (offers.isEmpty()) return completer_->popup()->hide();
  completer_->complete();
  // Below the line, it would hide the beats.
  completer_->popup()->move(line_->mapToGlobal(QPoint(0, -completer_->popup()->height())));
  // Enter acts what was typed, unless an offer was chosen.
  completer_->popup()->setCurrentIndex({});
}

void PromptBar::offer_seat(const std::string& sentence) {
  const std::optional<PropType> seat = reading_of(session_, sentence).missing_seat;
  if (!seat) return;
  const QString question =
      QString("There is no %1 in the room. Add one?").arg(to_qt(std::string(prop_type_name(*seat))));
  if (ask(this, question, QMessageBox::Yes | QMessageBox::No) == QMessageBox::Yes)
    add_prop(session_, default_prop(*seat));
}

void PromptBar::submit(bool afterwards) {
  completer_->popup()->hide();
  const QString prompt = line_->text().simplified();
  if (prompt.isEmpty()) return;
  offer_seat(prompt.toStdString());
  if (!say(session_, prompt.toStdString(), afterwards ? When::Afterwards : When::Now)) return;
  history_.removeAll(prompt);
  history_.prepend(prompt);
  history_ = history_.mid(0, kRememberedPrompts);
  QSettings().setValue("prompts", history_);
  recalled_ = -1;
  line_->clear();
}

void PromptBar::recall(int step) {
  if (recalled_ < 0) draft_ = line_->text();
  recalled_ = std::clamp(recalled_ + step, -1, static_cast<int>(history_.size()) - 1);
  line_->setText(history_.value(recalled_, draft_));
}

bool PromptBar::eventFilter(QObject* watched, QEvent* event) {
  if (event->type() != QEvent::KeyPress && event->type() != QEvent::ShortcutOverride) return false;
  const auto* key = static_cast<QKeyEvent*>(event);
  if (key->key() == Qt::Key_Escape) completer_->popup()->hide();
  if (watched != line_) {
    const QModelIndex chosen = completer_->popup()->currentIndex();
    const bool completes = key->key() == Qt::Key_Tab;
    if (event->type() != QEvent::KeyPress ||
        (!completes && key->key() != Qt::Key_Return && key->key() != Qt::Key_Enter))
      return false;
    if (chosen.isValid() || completes)
      line_->setText(chosen.isValid() ? chosen.data().toString() : offers_->stringList().value(0));
    completer_->popup()->hide();
    if (completes) return true;
  }
  // With nothing typed, these keys are meant for the project and the timeline.
  if (event->type() == QEvent::ShortcutOverride) {
    constexpr std::array kTransportKeys = {Qt::Key_Space, Qt::Key_Left, Qt::Key_Right, Qt::Key_Home, Qt::Key_End};
    constexpr std::array kLineEditingKeys = {Qt::Key_D, Qt::Key_E, Qt::Key_K};  // With Ctrl, on X11.
    const bool is_command =
        key->modifiers() == Qt::ControlModifier && std::ranges::count(kLineEditingKeys, key->key()) > 0;
    return line_->text().isEmpty() &&
           (is_command || key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo) ||
            std::ranges::count(kTransportKeys, key->key()) > 0);
  }
  if (key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter) {
    submit(key->modifiers().testFlag(Qt::ShiftModifier));
  } else if (key->key() == Qt::Key_Up || key->key() == Qt::Key_Down) {
    recall(key->key() == Qt::Key_Up ? 1 : -1);
  } else {
    return false;
  }
  return true;
}

}  // namespace understudy
