import { Braces, ChevronRight, Cog, Database, Library, Server, Users, type LucideIcon } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { revealInvisible } from '../../../base/words';
import { classes } from '../../kit/classes';
import type { Box } from '../../kit/geometry';
import { STATUS_LOOKS } from '../../kit/Status';
import { toggleSelection } from '../../state/viewStore';
import { BAND_LOOKS } from './bandLooks';
import type { Card } from './cards';
import { isHeld } from './chains';
import type { PlacedBand } from './layout';
import type { Light, Lighting } from './lighting';
import type { Link } from './links';
import type { PlacedCard } from './measure';

const ICONS: Record<NonNullable<Card['icon']>, { icon: LucideIcon; text: string }> = {
  ...STATUS_LOOKS,
  service: { icon: Server, text: 'text-muted' },
  provider: { icon: Database, text: 'text-muted' },
  system: { icon: Cog, text: 'text-muted' },
  own: { icon: Braces, text: 'text-accent' },
  library: { icon: Library, text: 'text-muted' },
  group: { icon: Users, text: 'text-muted' },
};
const TONES = { bad: 'text-bad', warn: 'text-warn', none: 'text-muted' };

const at = ({ x, y, width, height }: Box): CSSProperties => ({ left: x, top: y, width, height });

function surfaceOf({ shape, isGhost, mark }: Card, light: Light): string | false {
  const isBoxed = shape === 'app' || shape === 'node';
  if (light === 'selected' && shape !== 'reach') return 'bg-accent-soft inset-ring-[1.5px] inset-ring-accent';
  if (mark && mark !== 'lost') return 'bg-warn-soft inset-ring inset-ring-warn';
  if (!isBoxed) return light === 'lit' && shape === 'name' ? 'bg-accent-soft' : 'hover:bg-hover';
  if (light === 'lit') return 'bg-raised inset-ring inset-ring-accent';
  if (isGhost || mark)
    return 'bg-canvas before:absolute before:inset-0 before:rounded-[inherit] before:border before:border-dashed before:border-edge/70 hover:bg-hover';
  return classes(
    'inset-ring inset-ring-line hover:inset-ring-accent',
    light === 'dim' ? 'bg-canvas' : 'bg-raised shadow-card',
  );
}

function CardBox({ placed, lighting }: { placed: PlacedCard; lighting: Lighting }): ReactNode {
  const { card, titleLines, captionLines, isStacked } = placed;
  const { shape, subject, label, isProse, isGhost, mark, tone } = card;
  const light = lighting(card);
  const look = card.icon && ICONS[card.icon];
  const isLit = light === 'selected' || light === 'lit';
  const isQuiet = !isLit && (light === 'dim' || isGhost || shape === 'reach' || shape === 'frame');
  return (
    <button
      type="button"
      aria-label={label}
      title={revealInvisible(label)}
      aria-pressed={light === 'selected'}
      data-lit={isLit}
      style={at(placed)}
      onClick={() => toggleSelection(subject)}
      className={classes(
        'absolute flex scroll-my-8 items-start gap-1 text-left leading-4 whitespace-pre transition-[background-color,box-shadow]',
        shape === 'app' ? 'rounded-lg px-[9px] py-1.5' : 'rounded-[5px] px-1.5 py-0.5',
        surfaceOf(card, light),
      )}
    >
      {look && <look.icon size={13} aria-hidden className={classes('mt-[1.5px] shrink-0', look.text)} />}
      <span className={classes('flex', isStacked ? 'flex-col' : 'gap-1.5')}>
        <span
          className={classes(
            shape === 'reach' ? 'text-xs' : 'text-sm leading-4',
            !isProse && 'font-mono',
            isQuiet && 'text-muted',
            shape === 'app' ? 'font-semibold' : shape !== 'reach' && !isGhost && 'font-medium',
            mark === 'lost' && 'line-through',
          )}
        >
          {titleLines.join('\n')}
        </span>
        {captionLines.length > 0 && (
          <span className={classes('text-xs', TONES[tone ?? 'none'])}>{captionLines.join('\n')}</span>
        )}
      </span>
    </button>
  );
}

export function Cards({ cards, lighting }: { cards: PlacedCard[]; lighting: Lighting }): ReactNode {
  return cards.map((placed) => <CardBox key={placed.card.id} placed={placed} lighting={lighting} />);
}

/** What lies under the links. */
export function BandGround({ placed }: { placed: PlacedBand }): ReactNode {
  const { name } = placed.band;
  return (
    <>
      <div
        style={at(placed)}
        className={classes(
          'absolute rounded-lg border',
          name === 'missing'
            ? 'border-bad/35 bg-bad-soft'
            : name === 'origin' || name === 'expected'
              ? 'border-dashed'
              : 'bg-panel shadow-card',
        )}
      />
      {placed.frames.map((frame) => (
        <div key={frame.y} style={at(frame)} className="absolute rounded-[5px] bg-hover/55" />
      ))}
    </>
  );
}

interface BandProps {
  placed: PlacedBand;
  lighting: Lighting;
  onToggle: (isOpen: boolean) => void;
}

export function BandContent({ placed, lighting, onToggle }: BandProps): ReactNode {
  const { band, size, headHeight, fold, cards } = placed;
  const { icon: Icon, colour } = BAND_LOOKS[band.name];
  const canFold = band.frames.some(({ staysOpen }) => !staysOpen);
  const Head = canFold ? 'button' : 'div';
  const foldLook = classes(
    'absolute px-1.5 font-mono text-xs leading-5 whitespace-pre',
    fold && lighting(fold) === 'lit' ? 'text-accent' : 'text-muted',
  );
  return (
    <section aria-label={band.title || 'Not from a permission'}>
      {band.title && (
        <Head
          {...(canFold && { type: 'button', 'aria-expanded': !fold, onClick: () => onToggle(fold !== undefined) })}
          style={at({ ...placed, height: headHeight })}
          className="group/head absolute flex items-center gap-1.5 rounded-lg pr-2 pl-2.5 text-sm font-semibold whitespace-nowrap"
        >
          <Icon size={13} aria-hidden className="shrink-0" style={{ color: colour }} />
          <span style={{ color: colour }}>{band.title}</span>{' '}
          <span className="mr-auto font-normal text-muted tabular-nums">{size}</span>
          {canFold && (
            <ChevronRight
              size={14}
              aria-hidden
              className={classes(
                'shrink-0 text-muted transition-transform group-hover/head:text-ink',
                !fold && 'rotate-90',
              )}
            />
          )}
        </Head>
      )}
      <Cards cards={cards} lighting={lighting} />
      {fold?.text && (
        <button
          type="button"
          tabIndex={-1}
          aria-label={`Show the rest: ${fold.text}`}
          style={at(fold)}
          className={classes(foldLook, 'hover:text-ink', fold.y < placed.y + headHeight ? 'text-right' : 'text-left')}
          onClick={() => onToggle(true)}
        >
          {revealInvisible(fold.text)}
        </button>
      )}
      {fold?.checkers && (
        <span style={at(fold.checkers)} className={foldLook}>
          {revealInvisible(fold.checkers.text)}
        </span>
      )}
    </section>
  );
}

const STROKES: Record<Light, string> = {
  selected: '',
  lit: 'stroke-accent stroke-[1.5]',
  dim: 'stroke-line',
  plain: 'stroke-[color-mix(in_srgb,var(--color-edge)_75%,var(--color-canvas))]',
};

export function Links({ links, lighting }: { links: Link[]; lighting: Lighting }): ReactNode {
  const lit = links.flatMap((link, key) => {
    const light = lighting(link);
    if (link.shows === 'when-lit' && light !== 'lit') return [];
    return { ...link, key, light: link.shows === 'never-lit' && light === 'lit' ? ('dim' as const) : light };
  });
  // The lit ones are drawn last, over the lanes that they share.
  lit.sort((a, b) => Number(a.light === 'lit') - Number(b.light === 'lit'));
  return (
    <svg aria-hidden className="pointer-events-none absolute translate-[0.5px] overflow-visible fill-none">
      {lit.map(({ key, trunk, path, dot, chains, light }) => {
        const held = chains.some(
          (chain) => isHeld(chain) && (light !== 'lit' || lighting({ chains: [chain] }) === 'lit'),
        );
        return (
          <g key={key} className={STROKES[light]}>
            {trunk && <path d={trunk} />}
            <path d={path} strokeDasharray={held ? undefined : '3 3'} />
            {dot && (
              <circle
                cx={dot.x}
                cy={dot.y}
                r={2.75}
                className={!held ? 'fill-canvas' : light === 'lit' ? 'fill-accent' : 'fill-edge'}
              />
            )}
          </g>
        );
      })}
    </svg>
  );
}
