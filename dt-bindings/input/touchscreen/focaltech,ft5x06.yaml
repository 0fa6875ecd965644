# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/input/touchscreen/focaltech,ft5x06.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: FT5x06-style and EXC81W32 touch screens of display modules

maintainers:
  - The panelkit maintainers <maintainers@users.noreply.panelkit.example>

description:
  A module's own compatible sets the axis order, the range and the size, so that
  it reports in its display's landscape orientation. touchscreen-size-x and -y
  give the range of the controller's own axes, before any inversion or swap.

allOf:
  - $ref: touchscreen.yaml#
  - if:
      properties:
        compatible:
          contains:
            enum:
              - focaltech,ft5206
              - focaltech,ft5x06
    then:
      required:
        - touchscreen-size-x
        - touchscreen-size-y
  - if:
      properties:
        compatible:
          contains:
            const: jutouch,jt070tm023-touch
    then:
      anyOf:
        - required: [interrupts]
        - required: [interrupts-extended]
      properties:
        threshold: false
    else:
      properties:
        irq-gpios: false

properties:
  compatible:
    enum:
      - focaltech,ft5206            # any other module, with X before Y
      - focaltech,ft5x06            # the same, under an older name
      - jutouch,jt070tm023-touch    # EXC81W32, at 0x2a
      - ptec,pt804870g-touch        # at 0x38
      - wks,wks70wsv016-touch       # at 0x38

  reg:
    maxItems: 1

  interrupts:
    maxItems: 1
    description:
      A low level for the EXC81W32, and a falling edge for the others, which
      can also do without.

  irq-gpios:
    maxItems: 1
    description:
      The EXC81W32's INT pin once more, active low. A read while it is high can
      hang the controller, and some hosts repeat a level interrupt or lose one.

  reset-gpios:
    maxItems: 1

  threshold:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description:
      For register 0x80, after each reset. A higher value takes a firmer touch,
      and so ignores more noise. Without it, the firmware's own value stays.

  vdd-supply: true
  wakeup-source: true

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        touchscreen@38 {
            compatible = "ptec,pt804870g-touch";
            reg = <0x38>;
            interrupts = <6 IRQ_TYPE_EDGE_FALLING>;
            reset-gpios = <&gpio 5 GPIO_ACTIVE_LOW>;
            vdd-supply = <&touch_3v3>;
        };

        touchscreen@2a {
            compatible = "jutouch,jt070tm023-touch";
            reg = <0x2a>;
            interrupts-extended = <&gpio 7 IRQ_TYPE_LEVEL_LOW>;
            irq-gpios = <&gpio 7 GPIO_ACTIVE_LOW>;
        };
    };
