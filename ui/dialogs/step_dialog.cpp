#include "ui/dialogs/step_dialog.h"

#include <QComboBox>
#include <QDialog>
#include <QDoubleSpinBox>
#include <QLineEdit>

#include "core/scene/step_form.h"
#include "core/scenefile/scene_file.h"
#include "ui/dialogs/form_dialog.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

class StepDialog : public FormDialog {
 public:
  StepDialog(QWidget* parent, const Step& step, const std::vector<Prop>& room)
      : FormDialog(parent, "Step", "OK"), original_(step), room_(room) {
    for (int verb = 0; verb <= static_cast<int>(Verb::Carry); ++verb) verb_->addItem(as_title(verb_name(Verb{verb})));
    verb_->setCurrentIndex(static_cast<int>(step.verb));
    prompt_->setObjectName("step prompt");
    prompt_->setText(to_qt(step.prompt));
    for (const Joint limb : {kRightWrist, kLeftWrist, kRightFoot, kLeftFoot})
      limb_->addItem(limb_label(limb), int{limb});
    if (step.with && limb_->findData(int{*step.with}) < 0) limb_->addItem(limb_label(*step.with), int{*step.with});
    limb_->setCurrentIndex(limb_->findData(int{step.with.value_or(kRightWrist)}));
    for (int axis = 0; axis < 3; ++axis) {
      to_[axis] = number_field(axis == 1 ? 0 : -kFarthestMetres, kFarthestMetres, 2, "m");
      to_[axis]->setValue(step.to.value_or(Vec3::Zero())[axis]);
    }
    heading_->setSpecialValueText("Any");
    heading_->setValue(step.heading ? degrees(wrapped(*step.heading)) : heading_->minimum());
    seconds_->setSpecialValueText("Not set");
    seconds_->setValue(step.seconds.value_or(0));
    form().addRow("Do", verb_);
    form().addRow("Prompt", prompt_);
    form().addRow("Prop", prop_);
    form().addRow("With", limb_);
    form().addRow("To x, y, z", row_of({to_[0], to_[1], to_[2]}));
    form().addRow("Facing", heading_);
    form().addRow("For", seconds_);
    connect(verb_, &QComboBox::currentIndexChanged, this, [this] { adapt(); });
    connect(prompt_, &QLineEdit::textChanged, this, [this] { check(); });
    adapt();
    prompt_->setFocus();
  }

  [[nodiscard]] Step step() const {
    Step step;
    step.verb = verb();
    step.prompt = prompt_->text().simplified().toStdString();
    if (prop_->isEnabled()) step.prop = prop_->currentText().toStdString();
    if (limb_->isEnabled()) step.with = static_cast<Joint>(limb_->currentData().toInt());
    if (to_[0]->isEnabled())
      step.to = Vec3(to_[0]->value(), to_[1]->isEnabled() ? to_[1]->value() : 0, to_[2]->value());
    if (step.verb == Verb::Strike && original_.verb == Verb::Strike && step.prop == original_.prop)
      step.to = original_.to;
    if (heading_->isEnabled() && heading_->value() > heading_->minimum()) step.heading = radians(heading_->value());
    if (seconds_->isEnabled() && seconds_->value() > 0) step.seconds = seconds_->value();
    return step;
  }

 private:
  [[nodiscard]] Verb verb() const { return Verb{verb_->currentIndex()}; }

  void adapt() {
    using enum Verb;
    const auto is = [this](auto... verbs) { return ((verb() == verbs) || ...); };
    prop_->clear();
    for (const Prop& prop : room_) {
      if (suits(verb(), prop)) prop_->addItem(to_qt(prop.name));
    }
    prop_->setCurrentText(to_qt(original_.prop));
    prop_->setEnabled(is(Strike, Sit, Lie, Carry));
    limb_->setEnabled(is(Reach, Strike));
    for (int axis = 0; axis < 3; ++axis) to_[axis]->setEnabled(is(Reach, Carry) || (is(Go) && axis != 1));
    heading_->setEnabled(is(Go));
    seconds_->setEnabled(is(Act, Sit, Lie));
    prompt_->setPlaceholderText(is(Act) ? "What to act" : "The style, if any");
    check();
  }

  void check() {
    if (prop_->isEnabled() && prop_->count() == 0) return set_problem("The room has no prop for this.");
    set_problem(verb() == Verb::Act && prompt_->text().trimmed().isEmpty() ? "An act needs a prompt." : "");
  }

  Step original_;
  std::vector<Prop> room_;
  QComboBox* verb_ = new QComboBox;
  QLineEdit* prompt_ = new QLineEdit;
  QComboBox* prop_ = new QComboBox;
  QComboBox* limb_ = new QComboBox;
  std::array<QDoubleSpinBox*, 3> to_{};
  QDoubleSpinBox* heading_ = number_field(-181, 180, 0, "°");
  QDoubleSpinBox* seconds_ = number_field(0, kLongestSeconds, 1, "s");
};

}  // namespace

std::optional<Step> edit_step(QWidget* parent, const Step& step, const std::vector<Prop>& room) {
  StepDialog dialog(parent, step, room);
  return dialog.exec() == QDialog::Accepted ? std::optional(dialog.step()) : std::nullopt;
}

}  // namespace understudy
