/** The Bessel prototype through the frequency transformation and the prewarped bilinear transform, as in SciPy. */

import { besselPoles, type BesselNormalization } from '../../../src-shared/analog/bessel.ts';
import {
  digitalSections,
  lowpassEquivalent,
  mappingFor,
} from '../../../src-shared/analog/digital-sections.ts';
import { naturalNames } from '../../../src-shared/spec/catalog/iir/bessel.ts';
import { frequencyNames, shapeOf } from '../../../src-shared/spec/catalog/shapes.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { Outcome } from '../common/designer.ts';
import { representableFilter } from './representable.ts';

export function designBessel(spec: ResolvedSpec): Outcome {
  const shape = shapeOf(spec);
  const isNatural = spec.has('normalization');
  const names = isNatural ? naturalNames(shape) : frequencyNames(shape, 'halfPower');
  const frequencies = names.map((name) => spec.number(name));
  const normalization = isNatural ? (spec.choice('normalization') as BesselNormalization) : 'magnitude';
  const poles = besselPoles(spec.number('filterOrder') / shape.digits.length, normalization);
  const mapping = mappingFor(shape.name, frequencies);
  const sos = digitalSections(
    { zeros: [], poles, dcGain: 1 },
    mapping,
    1 / lowpassEquivalent(mapping, frequencies[0]),
  );
  return { filter: representableFilter(sos, names[0]) };
}
