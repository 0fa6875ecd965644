# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/raio,ra8876.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Levetop LT768x and RAiO RA8876 and RA8875 display controllers

maintainers:
  - The panelkit maintainers <maintainers@users.noreply.panelkit.example>

description: |
  Controllers with a frame memory, a 2D engine and a backlight PWM, on one of
  - SPI, as a child of the SPI host;
  - an 8080 bus of GPIO lines, with data-gpios, wr-gpios and rd-gpios;
  - a 6800 bus of GPIO lines, with data-gpios, e-gpios and rw-gpios;
  - an external bus controller, with two addresses in reg.

allOf:
  - $ref: panel/panel-common.yaml#
  - $ref: /schemas/input/touchscreen/touchscreen.yaml#
  - if:
      required:
        - spi-max-frequency
    then:
      $ref: /schemas/spi/spi-peripheral-props.yaml#
    else:
      if:
        required:
          - reg
      then:
        $ref: /schemas/memory-controllers/mc-peripheral-props.yaml#
  - if:
      properties:
        compatible:
          contains:
            enum:
              - levetop,lt7680
              - levetop,lt7683
    then:
      properties:
        raio,crystal-hz:
          maximum: 12000000
        raio,sdram-mbit:
          maximum: 128
  - if:
      properties:
        compatible:
          contains:
            const: raio,ra8876
    then:
      properties:
        raio,crystal-hz:
          minimum: 10000000
          maximum: 15000000
        raio,sdram-max-hz:
          minimum: 120000000
  - if:
      properties:
        compatible:
          contains:
            enum:
              - levetop,lt7680
              - levetop,lt7683
              - raio,ra8875
              - raio,ra8876
    then:
      required:
        - panel-timing
  - if:
      properties:
        compatible:
          contains:
            const: raio,ra8875
    then:
      properties:
        raio,bits-per-pixel:
          const: 16
        raio,crystal-hz:
          minimum: 15000000
        raio,pwm-channel:
          enum: [1, 2]
        raio,sdram-max-hz: false
        raio,sdram-mbit: false
    else:
      properties:
        raio,pwm-channel:
          enum: [0, 1]
        raio,resistive-touch: false

properties:
  compatible:
    enum:
      - levetop,lt7680      # SPI only
      - levetop,lt7683
      - raio,ra8875
      - raio,ra8876
      - wks,wks70wsv016     # a 1024x600 module with an LT768x or an RA8876

  reg:
    minItems: 1
    items:
      - description: The SPI chip select, or the address at which RS is low
      - description: The address at which RS is high

  reg-io-width:
    enum: [1, 2]
    default: 1

  interrupts:
    maxItems: 1
    description: The INT line, active low. An RA8875 uses it only for touch.

  clocks:
    maxItems: 1
    description:
      The crystal, or the oscillator in its place. An LT768x takes 4 to 12 MHz,
      an RA8876 10 to 15 MHz and an RA8875 15 to 30 MHz. The default is 20 MHz
      for the RA8875, and 10 MHz for the others.

  backlight:
    description: For a board whose backlight is not on the chip's PWM pin.

  write-only:
    type: boolean
    description:
      The host cannot read from the chip, as when MISO is not wired.

  # The chip's own bus is the only input.
  display-timings: false
  enable-gpios: false
  port: false
  te-gpios: false

  spi-3wire: true
  spi-cpha: true
  spi-cpol: true
  spi-max-frequency: true

  data-gpios:
    minItems: 8
    maxItems: 16
    description: 8 or 16 lines, D0 first.

  cs-gpios:
    maxItems: 1

  rs-gpios:
    maxItems: 1

  wr-gpios:
    maxItems: 1

  rd-gpios:
    maxItems: 1

  e-gpios:
    maxItems: 1

  rw-gpios:
    maxItems: 1
    description: Active for a read.

  wait-gpios:
    maxItems: 1
    description: Active, which is low, while the chip is not ready.

  raio,bits-per-pixel:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [16, 24]
    default: 16
    description: In the chip's memory, and so on the bus.

  raio,crystal-hz:
    minimum: 4000000
    maximum: 30000000
    description: The frequency of the crystal, for a node without clocks.

  raio,pwm-channel:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The backlight's pin, by the chip's own numbering. The default is 0 for
      raio,ra8876, and 1 for the others.

  raio,resistive-touch:
    type: boolean
    description:
      A four-wire touch screen is wired to the RA8875. The touchscreen-*
      properties give its range in the counts of the ADC, which has 1024.

  raio,sdram-max-hz:
    minimum: 100000000
    description:
      The highest clock that the board's SDRAM takes. The default is the
      controller's own limit, 133 MHz for an LT768x and 166 MHz for an RA8876.

  raio,sdram-mbit:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [32, 64, 128, 256, 512]
    default: 128
    description: The size of the SDRAM. An LT768x has at most 128.

required:
  - compatible

dependencies:
  raio,crystal-hz:
    properties:
      clocks: false

oneOf:
  - required: [reg]
  - required: [data-gpios, rs-gpios, wr-gpios, rd-gpios]
  - required: [data-gpios, rs-gpios, e-gpios, rw-gpios]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "wks,wks70wsv016";
            reg = <0>;
            spi-max-frequency = <32000000>;
            clocks = <&crystal>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            interrupts = <24 IRQ_TYPE_LEVEL_LOW>;
        };
    };

  - |
    display@8000000 {
        compatible = "wks,wks70wsv016";
        reg = <0x08000000 2>, <0x08000002 2>;
        reg-io-width = <2>;
        bank-width = <2>;
        raio,bits-per-pixel = <24>;
    };
