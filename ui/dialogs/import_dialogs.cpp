#include "ui/dialogs/import_dialogs.h"

#include <QComboBox>
#include <QDialog>
#include <QGridLayout>
#include <QListWidget>

#include "core/base/error.h"
#include "ui/dialogs/form_dialog.h"
#include "ui/look/widgets.h"

namespace understudy {

std::optional<int> choose_animation(QWidget* parent, std::span<const AnimationInfo> animations) {
  FormDialog dialog(parent, "Choose an animation", "Import");
  auto* list = new QListWidget;
  for (const auto& [name, seconds] : animations) list->addItem(to_qt(name) + "   (" + clock_text(seconds, 1) + ")");
  list->setCurrentRow(0);
  QObject::connect(list, &QListWidget::itemDoubleClicked, &dialog, &QDialog::accept);
  dialog.form().addRow(list);
  return dialog.exec() == QDialog::Accepted ? std::optional(list->currentRow()) : std::nullopt;
}

std::optional<BoneMap> correct_bones(QWidget* parent, std::span<const Bone> bones, const BoneMap& start) {
  FormDialog dialog(parent, "Bone mapping", "Use");
  QStringList names("(none)");
  for (const Bone& bone : bones) names.append(to_qt(bone.name));
  BoneMap map = start;
  const auto check = [&] {
    try {
      check_humanoid(bones, map);
      dialog.set_problem({});
    } catch (const InputError& error) {
      dialog.set_problem(error.what());
    }
  };
  // The left side, the spine and the right side each have a column.
  std::array<int, 3> rows{};
  auto* grid = new QGridLayout;
  PerJoint<QComboBox*> boxes{};
  for (int joint = 0; joint < kJointCount; ++joint) {
    auto* box = boxes[joint] = new QComboBox;
    box->setObjectName(to_qt(joint_name(joint)));
    box->addItems(names);
    box->setCurrentIndex(map[joint] + 1);
    box->setMinimumContentsLength(20);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    QObject::connect(box, &QComboBox::currentIndexChanged, &dialog, [&, joint](int index) {
      map[joint] = index - 1;
      check();
    });
    const int side = kMirror[joint] == joint ? 0 : kMirror[joint] > joint ? 1 : 2;
    const QString label = as_title(joint_name(joint));
    grid->addWidget(is_required(joint) ? plain_label(label) : faint_label(label), rows[side], 2 * side);
    grid->addWidget(box, rows[side]++, 2 * side + 1);
  }
  const auto match_again = [&] {
    const BoneMap matched = match_bones(bones);
    for (int joint = 0; joint < kJointCount; ++joint) boxes[joint]->setCurrentIndex(matched[joint] + 1);
  };
  grid->addWidget(push_button("Match automatically", "Forget all corrections", match_again), rows[1] - 1, 1);
  dialog.form().addRow(faint_label("Choose the file's bone for each joint. Joints in grey may have none."));
  dialog.form().addRow(grid);
  check();
  return dialog.exec() == QDialog::Accepted ? std::optional(map) : std::nullopt;
}

}  // namespace understudy
