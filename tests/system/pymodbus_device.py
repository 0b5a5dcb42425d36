"""A pymodbus server with units 1 and 2, worked from standard input.

usage: pymodbus_device.py tcp PORT | rtu DEVICE
lines: set UNIT FUNCTION ADDRESS VALUE | await UNIT FUNCTION ADDRESS VALUE
"""

import os
import select
import sys
import threading
import time
import tty

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server import StartSerialServer, StartTcpServer
from pymodbus.transaction import ModbusRtuFramer


def unit():
    tables = {name: ModbusSequentialDataBlock(0, [0] * 400) for name in ("di", "co", "hr", "ir")}
    return ModbusSlaveContext(**tables, zero_mode=True)


def carry(first, second):
    while True:
        for end in select.select([first, second], [], [])[0]:
            os.write(second if end == first else first, os.read(end, 4096))


def cable(device):
    """Joins two pseudo-terminals, gives one the name DEVICE, and returns the other's."""
    (first, near), (second, far) = os.openpty(), os.openpty()
    tty.setraw(near)
    tty.setraw(far)
    os.symlink(os.ttyname(near), device)
    threading.Thread(target=carry, args=(first, second), daemon=True).start()
    return os.ttyname(far)


def obey(context):
    print("ready", flush=True)
    for line in sys.stdin:
        verb, *numbers = line.split()
        number, function, address, value = map(int, numbers)
        if verb == "set":
            context[number].setValues(function, address, [value])
            continue
        while context[number].getValues(function, address)[0] != value:
            time.sleep(0.01)
        print("seen", flush=True)


def main(kind, place):
    context = ModbusServerContext(slaves={1: unit(), 2: unit()}, single=False)
    port = cable(place) if kind == "rtu" else None
    threading.Thread(target=obey, args=(context,), daemon=True).start()
    if port:
        StartSerialServer(context=context, framer=ModbusRtuFramer, port=port, baudrate=115200)
    else:
        StartTcpServer(context=context, address=("127.0.0.1", int(place)))


main(*sys.argv[1:])
