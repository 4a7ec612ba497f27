<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-understudy-take">
    <comment>Understudy take</comment>
    <icon name="understudy"/>
    <glob pattern="*.take"/>
    <magic>
      <match type="string" offset="1" value="UNDERSTUDY"/>
    </magic>
  </mime-type>
</mime-info>
