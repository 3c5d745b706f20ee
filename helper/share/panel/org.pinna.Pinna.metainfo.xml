<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-2.0-or-later OR CC0-1.0 -->
<component type="desktop-application">
  <id>org.pinna.Pinna</id>
  <name>Pinna</name>
  <summary>Surround sound on headphones</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-2.0-or-later</project_license>
  <description>
    <p>
      Pinna gives every program surround sound on headphones. This window sets it up,
      switches between presets, corrects your headphones by their name, and finds a
      head that fits you with a short listening quiz.
    </p>
  </description>
  <launchable type="desktop-id">org.pinna.Pinna.desktop</launchable>
  <provides>
    <binary>pinna-panel</binary>
  </provides>
  <requires>
    <display_length compare="ge">360</display_length>
  </requires>
  <supports>
    <control>keyboard</control>
    <control>pointing</control>
  </supports>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.0.0" date="2026-12-20"/>
  </releases>
</component>
