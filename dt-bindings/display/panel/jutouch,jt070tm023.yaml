# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/jutouch,jt070tm023.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: JuTouch JT070TM023 and P-TEC PT804870G LVDS panels

maintainers:
  - The panelkit maintainers <maintainers@users.noreply.panelkit.example>

description:
  Two 7-inch single-link LVDS panels with timed power sequences. The JT070TM023
  has 1024x600 pixels at 8 bits a colour, and its own backlight converter. The
  PT804870G has 800x480 pixels at 6 bits a colour, and bare LEDs.

select:
  properties:
    compatible:
      contains:
        enum:
          - jutouch,jt070tm023
          - ptec,pt804870g
  required:
    - compatible

allOf:
  - $ref: panel-common.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: ptec,pt804870g
    then:
      properties:
        data-mapping:
          enum: [jeida-18, jeida-24]
  - not:
      required: [backlight, pwms]

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - jutouch,jt070tm023
          - ptec,pt804870g
      - const: panel-lvds   # only for a host that looks for it, as Allwinner's does

  power-supply:
    description:
      VDD. The power sequence needs a switched supply that feeds nothing else.
      If the host starts its link before it powers the panel, the supply must
      be always on instead. A boot loader that leaves VDD on must mark the
      regulator with regulator-boot-on.

  vled-supply:
    description:
      The backlight converter's supply. It comes on before the backlight's PWM
      and goes off after it, so the backlight node must not name it too.

  pwms:
    maxItems: 1
    description:
      The backlight's PWM, if there is no backlight node. For the JT070TM023
      this is LED_PWM, at 100 Hz to 20 kHz.

  led-enable-gpios:
    maxItems: 1
    description:
      The backlight's enable line, if there is no backlight node. For the
      JT070TM023 this is LED_EN.

  data-mapping:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [jeida-18, jeida-24, vesa-24]
    description:
      The default is vesa-24 for the JT070TM023, and jeida-18 for the PT804870G.

  backlight: true
  enable-gpios: true
  panel-timing: true
  port: true
  rotation: true

dependencies:
  led-enable-gpios: [pwms]

required:
  - compatible
  - power-supply
  - port

additionalProperties: false

examples:
  - |
    panel {
        compatible = "jutouch,jt070tm023";
        power-supply = <&lcd_3v3>;
        vled-supply = <&led_12v>;
        backlight = <&backlight>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
