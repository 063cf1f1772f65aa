#!/usr/bin/env python3
# Tests the v4l2pix command from outside, as a user runs it.
#
# SPDX-License-Identifier: LGPL-2.1-or-later
"""The arguments are those that command_case.py describes."""

import json
import os
import pty
import random
import re
import resource
import shlex
import shutil
import signal
import struct
import subprocess
import time
import unittest

from command_case import HAS_JPEG, SOURCE, TOOL, VIVID, Case, read_png, words

GREY = 'convert --format GREY --size 4x2 '
BARS = VIVID / 'reference' / 'cscbars.raw'


class Pictures(Case):
    def test_png_matches_the_drivers_rgb(self):
        self.tool('convert --format YUYV --size 192x96 --chroma-filter box',
                  VIVID / 'formats/cscbars-YUYV.raw', 'out.png')
        header, pixels, chunks = self.png()
        self.assertEqual(header, (192, 96, 8, 2))
        self.assert_near(pixels, BARS.read_bytes(), 3)
        self.assertNotIn(b'cICP', chunks)

    def test_png_keeps_16_bits(self):
        values = [0, 1, 0x1234, 0x8000, 0xfffe, 0xffff]
        self.write('in', words(*values))
        self.tool('convert --format Y16 --size 3x2 in out.png')
        self.assertEqual(self.png()[:2], ((3, 2, 16, 0), values))
        self.tool('convert --format RGB48 --size 1x2 in out.png')
        self.assertEqual(self.png()[:2], ((1, 2, 16, 2), values))
        self.write('in', words(0, 0x8000, 0xfff0, 0xfff0))
        self.tool('convert --format ABGR64_12 --size 1x1 in out.png')
        self.assertEqual(self.png()[:2],
                         ((1, 1, 16, 6), [0xffff, 0x8008, 0, 0xffff]))

    def test_png_states_its_colours(self):
        self.tool('convert --format RGB24 --size 4x2 --colorspace bt2020 '
                  '--xfer-func smpte2084 in out.png')
        self.assertEqual(self.png()[1], list(range(24)))
        self.assertEqual(self.png()[2][b'cICP'], bytes([9, 16, 0, 1]))

    def test_png_states_the_pixel_aspect_ratio(self):
        self.tool(GREY + '--frame 0 --pixel-aspect-ratio 4/3 in out.png')
        self.assertEqual(self.png()[2][b'pHYs'], struct.pack('>IIB', 3, 4, 0))

    def test_png_reports_a_full_disk(self):
        # Noise, so that the write fails inside libpng and not at the last flush.
        self.write('in', bytes(random.Random(1).choices(range(256), k=65536)))
        self.tool('convert --format GREY --size 256x256 --to png in /dev/full',
                  status=1, said=r'\Av4l2pix: cannot write /dev/full: .*space.*\n\Z')

    def test_to_converts_colours(self):
        self.write('in', bytes([55] * 8))
        self.tool(GREY + '--xfer-func none --to xfer-func=srgb in out.png')
        self.assertEqual(self.png()[1], [128] * 8)

    def test_transparency_is_pointed_out(self):
        self.write('in', bytes([1, 2, 3, 0]))
        line = 'convert --format RGBA32 --size 1x1 in out.png'
        self.tool(line, said='transparent; --to RGB24')
        self.tool(line + ' --to RGB24')
        self.assertEqual(self.png()[1], [1, 2, 3])

    @unittest.skipUnless(HAS_JPEG, 'built without libjpeg')
    def test_jpeg(self):
        if subprocess.run(['gst-inspect-1.0', '--exists', 'jpegdec']).returncode:
            self.skipTest('no jpegdec')
        self.tool('convert --format RGB24 --size 192x96', BARS, 'out.JPG')
        decoded = subprocess.run(
            'gst-launch-1.0 -q filesrc location=out.JPG ! jpegdec ! '
            'videoconvert ! video/x-raw,format=RGB ! fdsink'.split(),
            stdout=subprocess.PIPE, check=True).stdout
        self.assert_near(decoded, BARS.read_bytes(), 6)

    def test_y4m(self):
        self.tool('convert --format NV12 --size 4x2 --framerate 50 in out.y4m')
        self.assertEqual(
            self.read('out.y4m'),
            b'YUV4MPEG2 W4 H2 F50:1 Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n' +
            b''.join(b'FRAME\n' + bytes(
                start + i for i in [*range(8), 8, 10, 9, 11])
                for start in (0, 12)))
        self.assertIn(b' C420p10 ', self.tool(
            'convert --format P010 --size 4x2 --to y4m in -'))

    def test_y4m_states_the_chroma_site(self):
        for site, tag in ('jpeg', b'C420jpeg'), ('mpeg2', b'C420mpeg2'), ('dv', b'C420paldv'):
            with self.subTest(site):
                self.assertIn(tag, self.tool(
                    f'convert --format NV12 --size 4x2 --chroma-site {site} --to y4m in -').split())

    def test_raw_through_pipes(self):
        out = self.tool('convert --pixelformat YUYV --size 2x1 --skip 1 '
                        '--to UYVY,bytesperline=5 - -', input=b'-abcdefghi',
                        said='ends in 1 bytes')
        self.assertEqual(out, b'badc\0fehg\0')

    def test_fields_are_woven(self):
        self.write('in', b'aabbccdd')
        self.tool('convert --format GREY --size 2x4 --field seq-bt in out.png')
        self.assertEqual(bytes(self.png()[1]), b'ccaaddbb')
        self.tool('convert --format GREY --size 2x2 --field alternate '
                  'in out.png')
        self.assertEqual(bytes(self.png()[1]), b'aaccbbdd')

    def test_y4m_states_which_field_is_first(self):
        self.write('in', b'aabbccdd')
        for field, size, order, rows in [('seq-tb', '2x4', b'It', b'aaccbbdd'),
                                         ('seq-bt', '2x4', b'Ib', b'ccaaddbb'),
                                         ('alternate', '2x2', b'It', b'aaccbbdd')]:
            with self.subTest(field):
                header, _, frame = self.tool(
                    f'convert --format GREY --size {size} --field {field} '
                    '--to y4m in -').split(b'\n')
                self.assertIn(order, header.split())
                self.assertEqual(frame, rows)

    def test_pisp(self):
        # Mode 1, in which a level of 100 throughout is the sample 6400.
        word = 64 << 25 | 64 << 18 | 64 << 11 | 100 << 2 | 1
        self.write('in', (struct.pack('<II', word, word) + bytes(3)) * 2)
        line = 'convert --format PISP_COMP1_MONO --size 8x2 in out.png'
        self.tool(line, said='--bytesperline 11')
        self.assertEqual(self.png()[1], [6400 + 2048] * 16)
        self.tool(line + ' --bytesperline 11 --black-level-offset 0')
        self.assertEqual(self.png()[1], [6400] * 16)

    @unittest.skipUnless('V4L2PIX_WEBCAM_HELPER' in os.environ, 'no helper')
    def test_helper_is_found_from_a_bare_name(self):
        # Uncompressed PAC207 rows, each after its marker.
        self.write('in', (b'\x0f\xf0' + bytes([90] * 4)) * 2)
        environment = dict(os.environ, V4L2PIX_WEBCAM_HELPER='')
        subprocess.run(
            'v4l2pix convert --format PAC207 --size 4x2 in out.png'.split(),
            executable=TOOL, env=environment, check=True)
        self.assertEqual(self.png()[1], [90] * 24)

    def test_element_properties(self):
        self.write('in', bytes([10, 20, 30, 61] * 2))
        self.tool(GREY + '--black-level=10 --white_level 61 '
                  '--auto-levels=false in out.png')
        self.assertEqual(self.png()[1], [0, 50, 100, 255] * 2)
        palette = ','.join(hex(0xff000000 + i) for i in range(256))
        self.assertEqual(self.tool(
            f'convert --format PAL8 --size 8x1 --palette {palette} '
            '--to RGB24 in -')[:6], bytes([0, 0, 10, 0, 0, 20]))


class Frames(Case):
    def test_first_chosen_and_all(self):
        self.tool(GREY + 'in out.png', said='first of 3 frames')
        self.assertEqual(self.png()[1], list(range(8)))
        piped = self.tool(GREY + '--frame 2 - -', input=self.read('in'))
        self.assertEqual(read_png(piped)[1], list(range(16, 24)))
        self.tool(GREY + 'in 5%%-%03d.png')
        self.assertEqual(self.files()[:3], [f'5%-00{i}.png' for i in range(3)])
        self.assertEqual(self.png('5%-001.png')[1], list(range(8, 16)))
        self.assertEqual(self.tool(GREY + '--skip 8 --frame 1 --to GREY in -'),
                         bytes(range(16, 24)))

    def test_frame_counts_pairs_of_alternate_fields(self):
        self.write('in', b'aabbccddeeff')
        self.tool('convert --format GREY --size 2x1 --field alternate --frame 1 in out.png')
        self.assertEqual(bytes(self.png()[1]), b'ccdd')

    def test_last_frame_may_lack_its_final_padding(self):
        self.write('in', b'aaaa--bbbb--cccc--dddd')
        self.tool(GREY + '--bytesperline 6 in out.png', said='first of 2 frames')
        self.assertEqual(self.tool(GREY + '--bytesperline 6 --frame 1 --to GREY in -'),
                         b'ccccdddd')

    def test_missing_frames(self):
        self.tool(GREY + '--frame 3 in out.png', status=1, said='input has 3')
        self.tool(GREY + '--skip 20 in out.png', status=1, said='4 bytes.*8')
        self.tool(GREY + '--skip 25 in out.png', status=1, said='24 bytes')
        self.tool(GREY + '- out.y4m', input=b'', status=1, said='0 bytes')
        self.assertEqual(self.files(), ['in'])

    def test_stride_is_inferred_or_listed(self):
        line = 'convert --format GREY --size 100x2 --to GREY in -'
        self.write('in', (b'a' * 100 + b'-' * 7) * 2)
        self.assertEqual(self.tool(line, said='using --bytesperline 107'),
                         b'a' * 200)
        self.write('in', bytes(660))
        self.tool(line, status=1, said='(?s)line 110 .*line 165 ')
        # Over twice the row's length, a power of two counts up to 256 only.
        self.write('in', bytes(1024))
        self.tool(line, status=1, said=r'line 128 .*\n.*line 256 .*\n\Z')

    def test_from_report(self):
        report = SOURCE / 'tests/check/tool/reports/multi.txt'
        self.write('said', report.read_text().encode('utf-16'))
        luma, chroma = b'y' * 320, b'uv' * 160
        tight = luma * 180 + chroma * 90
        line = 'convert --from said --to NV12 in -'
        self.write('in', luma.ljust(384) * 180 + chroma.ljust(448) * 90)
        self.assertEqual(self.tool(line), tight)
        self.assertEqual(self.tool(line + ' --format NV21M')[-2:], b'vu')
        self.write('in', tight)
        self.assertEqual(self.tool(line, said='without their padding'), tight)

    def test_progress_shows_on_a_terminal(self):
        ours, theirs = pty.openpty()
        subprocess.run([TOOL, *shlex.split(GREY + 'in out.y4m')],
                       stderr=theirs, check=True)
        self.assertIn(b'frame 1 of 3 (33%)', os.read(ours, 999))
        self.tool(GREY + 'in -', stdout=theirs, status=1, said='terminal')
        os.close(ours)
        os.close(theirs)


class Files(Case):
    def test_names_are_data(self):
        for name in b'a ! "b" $(c) %s%n,=\\.png', b'\xff\n.png', b'-%d%d.png':
            shutil.copy('in', name + b'.raw')
            self.tool(GREY + '--frame 0 --', name + b'.raw', name)
            self.assertEqual(self.png(os.fsdecode(name))[1], list(range(8)))

    def test_values_and_operands_keep_their_spelling(self):
        self.write('--a_b', b"Width/Height : 4/2\nPixel Format : 'GREY'\n")
        self.tool('convert --frame 1 --frame 2 --from --a_b --auto_levels=no '
                  '--to GREY in -- --auto_levels')
        self.assertEqual(self.read('--auto_levels'), bytes(range(16, 24)))
        self.tool(GREY + 'in out.png --to', status=2, said='--to needs a value')

    def test_input_is_never_overwritten(self):
        os.symlink('in', 'soft')
        os.link('in', 'hard0')
        for out in 'in', './soft', 'hard0', 'hard%d':
            self.tool(GREY + '--to Y16 in', out, status=1, said='same file')
        with open('in', 'rb') as source, open('in', 'ab') as sink:
            self.tool(GREY + '--to Y16 - -', stdin=source, stdout=sink,
                      status=1, said='same file')
        self.assertEqual(self.read('in'), bytes(range(24)))

    def test_replaced_file_keeps_its_mode(self):
        self.write('out', b'old')
        os.chmod('out', 0o640)
        self.tool(GREY + '--to GREY in out')
        self.assertEqual(self.read('out'), self.read('in'))
        self.assertEqual(os.stat('out').st_mode & 0o777, 0o640)

    def test_failed_write_keeps_the_old_file(self):
        self.write('out', b'old')
        self.tool(GREY + '--to RGB48 in out', status=1, said='write out',
                  # The limit would also cut a coverage build's counts short.
                  env={**os.environ, 'GCOV_PREFIX': os.devnull},
                  preexec_fn=lambda: resource.setrlimit(
                      resource.RLIMIT_FSIZE, (50, 50)))
        self.assertEqual(self.files(), ['in', 'out'])
        self.assertEqual(self.read('out'), b'old')
        self.tool(GREY + '--to GREY in /dev/full', status=1, said='space')

    def test_interrupt_leaves_nothing(self):
        with subprocess.Popen([TOOL, *shlex.split(GREY + '- out.y4m')],
                              stdin=subprocess.PIPE) as tool:
            tool.stdin.write(bytes(8))
            tool.stdin.flush()
            while len(self.files()) < 2 and tool.poll() is None:
                time.sleep(0.01)
            tool.terminate()
            self.assertEqual(tool.wait(), -signal.SIGTERM)
        self.assertEqual(self.files(), ['in'])

    def test_mistakes(self):
        for options, status, said in [
            ('--format SRGBB10P', 1, 'nearest are SRGGB10P'),
            ('--format H264', 1, 'compressed'),
            ('--size 4', 2, 'WIDTHxHEIGHT'),
            ('--size 99999x1', 2, '32768'),
            ('--bytesperline 3', 1, 'at least 4'),
            ('--bytesperline 1,024', 1, 'whole number'),
            ('--colorspace pal', 1, 'smpte170m'),
            ('--demosaic best', 2, r'bilinear\|sharp'),
            ('--red-gain 1,5', 2, 'point'),
            ('--palette 1,2', 1, 'array of 256'),
            ('--black-level-offset 65536', 2, 'from 0 to 65535'),
            ('--frame -1', 2, 'from 0'),
            ('--stride 4', 2, 'unknown option --stride'),
            ('--to NV12', 2, 'png cannot hold NV12'),
            ('--to y4m', 2, 'output is png'),
            ('--from in', 1, 'in: found no'),
            ('--from absent', 1, 'cannot read absent'),
            ('extra', 2, 'too many'),
        ]:
            with self.subTest(options):
                self.tool(f'{GREY} {options} in out.png',
                          status=status, said=said)
        self.tool(GREY + 'in out.bmp', status=2, said='--to FORMAT')
        self.assertEqual(self.files(), ['in'])


class LookUp(Case):
    def test_formats(self):
        formats = json.loads(self.tool('formats --json'))
        self.assertEqual(len(self.tool('formats').splitlines()),
                         1 + len(formats))
        self.assertIn('Y16 -BE', [entry['fourcc'] for entry in formats])
        self.assertEqual(
            [entry['name'] for entry in
             json.loads(self.tool('formats --json rggb14'))],
            ['SRGGB14', 'SRGGB14P'])
        self.tool('formats YUVY', status=1, said='YUYV')

    def test_info(self):
        info = json.loads(self.tool(
            'info YU12 --size 641x481 --bytesperline 704 --json'))
        self.assertEqual(info['sizeimage'], 704 * 481 + 2 * 352 * 241)
        self.assertEqual(info['planes'][1], dict(
            stride=352, offset=704 * 481, rows=241, size=352 * 241))
        self.assertRegex(self.tool('info pRAA --size 4056x3040'),
                         rb'bytesperline +5070\n')

    def test_guess_prints_commands_that_work(self):
        self.write("-it's%d", b'header' + bytes(
            (x - 30) ** 2 // 20 + (x * y) // 40 + y if x < 64 else 0
            for y in range(48) for x in range(75)))
        printed = self.tool('guess --skip 6 --', "-it's%d").decode()
        commands = re.findall('v4l2pix (convert .*)', printed)
        self.assertIn('GREY --size 64x48 --bytesperline 75', commands[0])
        self.tool(commands[0])
        self.assertEqual(self.png("-it's_d-1.png")[0], (64, 48, 8, 0))
        self.assertIn("-it's_d-guess.png", self.files())
        self.tool('guess in', status=1, said='no rows')

    def test_manual_page_names_every_option(self):
        page = (SOURCE / 'gst/tool/v4l2pix.1').read_text().replace('\\-', '-')
        helps = ''.join(self.tool(command + ' --help').decode()
                        for command in ('convert', 'guess', 'formats', 'info'))
        self.assertEqual(set(re.findall(r'(?m)^  (--[\w-]+)', helps)),
                         set(re.findall(r'--[\w-]+', page)) -
                         {'--version', '--get-fmt-video', '--all'})

    def test_completion(self):
        for typed, offered in [
            ('con', 'convert'),
            ('convert --byt', '--bytesperline'),
            ('convert --format srggb14', 'SRGGB14 SRGGB14P'),
            ('convert --field = seq', 'seq-tb seq-bt'),
            ('convert --auto-levels i', ''),
            ('info Y10B', 'Y10BPACK'),
        ]:
            reply = subprocess.run(
                ['bash', '-c', '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($#-1))'
                 '; _v4l2pix "$1" "${@: -1}" "${@: -2:1}"'
                 '; echo "${COMPREPLY[@]}"',
                 SOURCE / 'gst/tool/v4l2pix.bash', TOOL, *typed.split()],
                stdout=subprocess.PIPE, text=True, check=True).stdout
            self.assertEqual(reply.strip(), offered)


if __name__ == '__main__':
    unittest.main()
