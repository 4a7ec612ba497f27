#include "ui/panels/prompt_bar.h"

#include <QAbstractItemView>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QKeySequence>
#include <QPushButton>
#include <QSettings>
#include <QSizePolicy>
#include <Qt>

#include "core/acting/catalogue.h"
#include "core/director/models.h"
#include "core/tasks/prop_names.h"
#include "ui/look/widgets.h"
#include "ui/session/direction.h"
#include "ui/session/room_edits.h"

namespace understudy {
namespace {

constexpr int kRememberedPrompts = 100;
constexpr std::size_t kCompletions = 8;

constexpr std::array kExamplePrompts = {
    "walk like a zombie", "wave with the right hand", "dance",      "throw three punches", "limp while waving",
    "walk backwards",     "do jumping jacks",         "stand still"};

}  // namespace

PromptBar::PromptBar(Session& session)
    : session_(session),
      line_(new QLineEdit),
      offers_(new QStringListModel(this)),
      completer_(new QCompleter(offers_, this)),
      history_(QSettings().value("prompts").toStringList()) {
  line_->setObjectName("prompt");
  line_->setPlaceholderText("Tell the actor what to do, such as: walk like a zombie");
  line_->setToolTip("Enter: act now. Shift+Enter: add to the queue. Up and Down: earlier prompts. Tab: complete.");
  line_->installEventFilter(this);
  setFocusProxy(line_);
  completer_->setWidget(line_);
  completer_->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
  completer_->popup()->installEventFilter(this);
  connect(completer_, qOverload<const QString&>(&QCompleter::activated), line_, &QLineEdit::setText);
  connect(line_, &QLineEdit::textEdited, this, [this] { offer_completions(); });

  auto* menu = new QMenu(this);
  connect(menu, &QMenu::aboutToShow, this, [this, menu] { fill_examples(*menu); });
  QPushButton* examples = push_button("Examples", "Prompts to try", [] {});
  connect(examples, &QPushButton::clicked, menu,
          [=] { menu->popup(examples->mapToGlobal(QPoint(0, examples->height()))); });
  QPushButton* act = push_button("Act", "Perform this prompt now (Enter)", [this] { submit(false); });
  act->setProperty("primary", true);
  act->setMinimumWidth(60);
  for (QPushButton* button : {examples, act}) button->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);

  QHBoxLayout* row = row_of({line_, examples, act});
  row->setContentsMargins(8, 8, 8, 2);
  row->setSpacing(6);
  setLayout(row);
}

void PromptBar::fill_examples(QMenu& menu) {
  menu.clear();
  const auto offer = [&](const QString& prompt) {
    menu.addAction(plain_menu_text(prompt), this, [this, prompt] {
      line_->setText(prompt);
      submit(false);
    });
  };
  for (const char* prompt : kExamplePrompts) offer(prompt);
  menu.addSeparator();
  const std::vector<Prop> room = room_of(session_);
  for (const auto& [type, sentence] : {std::pair{PropType::Sofa, "sit on the %1, then get up"},
                                       {PropType::Bed, "lie on the %1"},
                                       {PropType::Bag, "kick the %1 with your left foot"}}) {
    const auto prop = std::ranges::find(room, type, &Prop::type);
    if (prop != room.end()) offer(QString(sentence).arg(to_qt(prop->name)));
  }
}

void PromptBar::offer_completions() {
  const Models& models = *session_.models();
  QStringList offers;
  for (const std::string& prompt :
       completions(line_->text().toStdString(), kCompletions, models.planner.vocabulary(), *models.library->contents()))
    offers << to_qt(prompt);
  offers_->setStringList(offers);
  if (offers.isEmpty()) return completer_->popup()->hide();
  completer_->complete();
  // Enter acts what was typed, unless an offer was chosen.
  completer_->popup()->setCurrentIndex({});
}

void PromptBar::offer_seat(const std::string& sentence) {
  std::vector<PlacedProp> room;
  for (const Prop& prop : room_of(session_)) room.push_back({prop, placement(prop)});
  const std::optional<PropType> seat = missing_seat(sentence, room);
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
    return line_->text().isEmpty() && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo) ||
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
