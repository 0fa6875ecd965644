// SPDX-License-Identifier: GPL-2.0
// A picture, and a button that turns from red to green when it is tapped.

import QtQuick

Window {
    visible: true
    visibility: Window.FullScreen
    width: Screen.width
    height: Screen.height

    Image {
        source: "picture.png"
    }

    Rectangle {
        id: button

        x: 500; y: 100; width: 16; height: 16
        color: "#ff0000"

        TapHandler {
            gesturePolicy: TapHandler.WithinBounds
            longPressThreshold: 0
            onTapped: button.color = "#00ff00"
        }
    }
}
