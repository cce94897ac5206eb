import { Field, Float, InputType, Int } from 'type-graphql';
import { BIDDING_ZONES, USUAL_VARIABLES } from '../../feeds/index.js';
import { DateScalar } from '../common/scalars.js';
import { KnownRuleInput } from '../imports/inputs.js';
import { ReadOptionsInput } from '../imports/options-input.js';

const optional = (description: string) => ({ nullable: true, description });
const TOKEN_VARIABLE = 'The name of the variable `WINDLASS_TOKEN_…` in which the operator put the token.';

@InputType({ description: 'A file at an address.' })
class UrlSourceInput {
  @Field(() => String, {
    description:
      'May hold `{from}` and `{to}` (times in UTC), `{fromDay}` and `{toDay}` (local days, both included) and `{token}`.',
  })
  address!: string;

  @Field(() => String, optional(`${TOKEN_VARIABLE} Without \`{token}\` or a header, it is sent as a bearer token.`))
  tokenVariable?: string;

  @Field(() => String, optional('The header that carries the token, such as X-Api-Key.'))
  tokenHeader?: string;
}

@InputType({ description: 'A folder whose new and changed files are imported.' })
class FolderSourceInput {
  @Field(() => String, { description: 'Relative to WINDLASS_FEED_DIR, and below it.' })
  path!: string;

  @Field(() => String, optional('Which files, such as meter-*.csv, in any letter case. All if left out.'))
  pattern?: string;
}

@InputType({ description: "The coupled day-ahead auction's prices, from ENTSO-E." })
class EntsoeSourceInput {
  @Field(() => String, { description: `A bidding zone's EIC code, or one of ${[...BIDDING_ZONES.keys()].join(', ')}.` })
  area!: string;

  @Field(() => String, { description: 'The key of the series, which is created if needed.' })
  series!: string;

  @Field(() => String, optional(`${TOKEN_VARIABLE} WINDLASS_TOKEN_ENTSOE if left out.`))
  tokenVariable?: string;

  @Field(() => String, optional("In place of the service's own address, for a mirror."))
  address?: string;
}

@InputType({ description: 'Hourly weather forecasts from Open-Meteo, into the series FEED.VARIABLE. Wind is in m/s.' })
class OpenMeteoSourceInput {
  @Field(() => String, optional("The key of a series with a position, such as an asset's output."))
  positionOf?: string;

  @Field(() => Float, optional('In degrees north, in place of `positionOf`.'))
  latitude?: number;

  @Field(() => Float, optional('In degrees east, in place of `positionOf`.'))
  longitude?: number;

  @Field(() => [String], optional(`By Open-Meteo's names. If left out: ${USUAL_VARIABLES.join(', ')}.`))
  variables?: string[];

  @Field(() => String, optional(`${TOKEN_VARIABLE} For the commercial service.`))
  tokenVariable?: string;

  @Field(() => String, optional("In place of the free service's address."))
  address?: string;

  @Field(() => String, optional('Of past forecasts, for a backfill. If left out, `address` where that is given.'))
  historyAddress?: string;
}

@InputType({ description: 'A column to import, and its series.' })
class FeedColumnInput {
  @Field(() => String, { description: 'Its name in the file; the unit in brackets can be left out.' })
  column!: string;

  @Field(() => String, optional("The key of its series, which is created if needed. Default: the column's name."))
  series?: string;

  @Field(() => String, optional('The unit that the column is written in, in place of what the file states.'))
  unit?: string;
}

@InputType({ description: 'A whole feed. Give one of `url`, `folder`, `entsoe` and `openMeteo`.' })
export class FeedSetInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { description: 'Names the feed within its portfolio.' })
  key!: string;

  @Field(() => UrlSourceInput, optional('Read an address.'))
  url?: UrlSourceInput;

  @Field(() => FolderSourceInput, optional('Watch a folder.'))
  folder?: FolderSourceInput;

  @Field(() => EntsoeSourceInput, optional('Read day-ahead prices.'))
  entsoe?: EntsoeSourceInput;

  @Field(() => OpenMeteoSourceInput, optional('Read weather forecasts.'))
  openMeteo?: OpenMeteoSourceInput;

  @Field(() => Int, optional('Minutes between fetches. Default: 60, a folder 1, ENTSO-E 15, Open-Meteo 180.'))
  everyMinutes?: number;

  @Field(() => String, optional("Once a day instead, at HH:MM in the portfolio's zone."))
  dailyAt?: string;

  @Field(() => Int, optional('How many days before today a fetch asks for. Default: 1, Open-Meteo 0.'))
  daysBack?: number;

  @Field(() => Int, optional('How many days after today a fetch asks for. Default: 1, Open-Meteo 2.'))
  daysAhead?: number;

  @Field(() => ReadOptionsInput, optional('How to read the files of an address or a folder.'))
  options?: ReadOptionsInput;

  @Field(() => [FeedColumnInput], optional('The columns of those files to import. All with numbers if left out.'))
  columns?: FeedColumnInput[];

  @Field(() => Boolean, optional('Count values above the capacity of their series or plant as missing.'))
  dropAboveCapacity?: boolean;

  @Field(() => KnownRuleInput, optional("When backfilled values became known. Default: the service's rule, or now."))
  backfillKnown?: KnownRuleInput;
}

@InputType({ description: 'A feed.' })
abstract class FeedInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { description: "The feed's key." })
  feed!: string;
}

@InputType({ description: 'The feed to fetch.' })
export class FeedFetchInput extends FeedInput {}

@InputType({ description: 'The feed to delete.' })
export class FeedDeleteInput extends FeedInput {}

@InputType({ description: 'A feed to pause or resume.' })
export class FeedSetEnabledInput extends FeedInput {
  @Field(() => Boolean, { description: 'False pauses it.' })
  enabled!: boolean;
}

@InputType({ description: 'Past days for a feed to fetch.' })
export class FeedBackfillInput extends FeedInput {
  @Field(() => DateScalar, { description: 'The first day, at most ten years ago.' })
  fromDay!: string;

  @Field(() => DateScalar, optional('The last day. Today if left out.'))
  toDay?: string;
}

@InputType({ description: 'How fresh a series should be.' })
export class SeriesFreshnessSetInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { description: "The series' key. If it does not exist within ten minutes, it is stale." })
  series!: string;

  @Field(() => Int, optional('As in `SeriesFreshness`. If left out, the series is no longer watched.'))
  maxLagMinutes?: number;
}
