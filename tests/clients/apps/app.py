# SPDX-License-Identifier: GPL-2.0
"""With SDL2: a picture, and a button that turns from red to green when it is tapped."""

import sys

import sdl2
from sdl2 import sdlimage

BUTTON = sdl2.SDL_Rect(500, 100, 16, 16)

sdl2.SDL_Init(sdl2.SDL_INIT_VIDEO)
window = sdl2.SDL_CreateWindow(b"app", 0, 0, 0, 0, sdl2.SDL_WINDOW_FULLSCREEN_DESKTOP)
renderer = sdl2.SDL_CreateRenderer(window, -1, 0)
if not renderer:
    sys.exit(sdl2.SDL_GetError().decode())
sdl2.SDL_ShowCursor(False)
picture = sdlimage.IMG_LoadTexture(renderer, b"picture.png")
sdl2.SDL_SetRenderDrawColor(renderer, 255, 0, 0, 255)


def place_of(finger: sdl2.SDL_TouchFingerEvent) -> sdl2.SDL_Point:
    mode = sdl2.SDL_DisplayMode()
    sdl2.SDL_GetDesktopDisplayMode(0, mode)
    return sdl2.SDL_Point(round(finger.x * mode.w), round(finger.y * mode.h))


event = sdl2.SDL_Event()
while sdl2.SDL_WaitEvent(event) and event.type != sdl2.SDL_QUIT:
    if event.type == sdl2.SDL_FINGERUP and sdl2.SDL_PointInRect(place_of(event.tfinger), BUTTON):
        sdl2.SDL_SetRenderDrawColor(renderer, 0, 255, 0, 255)
    sdl2.SDL_RenderCopy(renderer, picture, None, None)
    sdl2.SDL_RenderFillRect(renderer, BUTTON)
    sdl2.SDL_RenderPresent(renderer)
